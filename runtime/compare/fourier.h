/* The fast Fourier transform of one small size. It serves products of spectra only, so the modes
 * stay in bit-reversed order. That makes it too short to be worth a dependency on FFTW. */
#ifndef SG_RUNTIME_COMPARE_FOURIER_H
#define SG_RUNTIME_COMPARE_FOURIER_H

enum { SG_GRID = 128 };

/* The parts lie apart, so that loops over them vectorize. */
typedef struct {
    double re[SG_GRID];
    double im[SG_GRID];
} sg_wave;

typedef struct {
    sg_wave roots; /* exp(-i pi j / half) at half + j, for each power of two `half` */
} sg_fourier;

void sg_fourier_init(sg_fourier *fourier);

/* The mode that the transform leaves at an index, from -SG_GRID / 2 to SG_GRID / 2 - 1. */
int sg_fourier_mode(int index);

/* One after the other, they multiply by SG_GRID. */
void sg_fourier_forward(sg_wave *wave, const sg_fourier *fourier);
void sg_fourier_backward(sg_wave *wave, const sg_fourier *fourier);

/* Point by point. */
void sg_wave_multiply(sg_wave *restrict wave, const sg_wave *restrict factor);

#endif
