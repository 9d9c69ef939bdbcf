#include "runtime/compare/fourier.h"

#include <math.h>

/* Clang needs no hint, and warns where sanitizers keep it from obeying. */
#ifdef __clang__
#define VECTORIZE
#else
#define VECTORIZE _Pragma("omp simd")
#endif

void sg_fourier_init(sg_fourier *fourier) {
    for (int half = 1; half < SG_GRID; half *= 2) {
        for (int j = 0; j < half; j++) {
            const long double angle = -acosl(-1) * j / half;
            fourier->roots.re[half + j] = (double)cosl(angle);
            fourier->roots.im[half + j] = (double)sinl(angle);
        }
    }
}

int sg_fourier_mode(int index) {
    int mode = 0;
    for (int bit = 1; bit < SG_GRID; bit *= 2) {
        mode = 2 * mode + ((index & bit) != 0);
    }
    return mode < SG_GRID / 2 ? mode : mode - SG_GRID;
}

/* The pass whose only root is 1. */
static void combine_neighbours(double *part) {
    VECTORIZE
    for (int j = 0; j < SG_GRID; j += 2) {
        const double difference = part[j] - part[j + 1];
        part[j] += part[j + 1];
        part[j + 1] = difference;
    }
}

/* Gentleman and Sande's butterflies. */
static inline void split(sg_wave *wave, const sg_wave *roots, int half) {
    for (int block = 0; block < SG_GRID; block += 2 * half) {
        double *re = wave->re + block;
        double *im = wave->im + block;
        VECTORIZE
        for (int j = 0; j < half; j++) {
            const int k = half + j;
            const double x = re[j] - re[k];
            const double y = im[j] - im[k];
            re[j] += re[k];
            im[j] += im[k];
            re[k] = x * roots->re[k] - y * roots->im[k];
            im[k] = y * roots->re[k] + x * roots->im[k];
        }
    }
}

/* Cooley and Tukey's, which undo them. */
static inline void join(sg_wave *wave, const sg_wave *roots, int half) {
    for (int block = 0; block < SG_GRID; block += 2 * half) {
        double *re = wave->re + block;
        double *im = wave->im + block;
        VECTORIZE
        for (int j = 0; j < half; j++) {
            const int k = half + j;
            const double x = re[k] * roots->re[k] + im[k] * roots->im[k];
            const double y = im[k] * roots->re[k] - re[k] * roots->im[k];
            re[k] = re[j] - x;
            im[k] = im[j] - y;
            re[j] += x;
            im[j] += y;
        }
    }
}

void sg_fourier_forward(sg_wave *wave, const sg_fourier *fourier) {
#pragma GCC unroll 8
    for (int half = SG_GRID / 2; half > 1; half /= 2) {
        split(wave, &fourier->roots, half);
    }
    combine_neighbours(wave->re);
    combine_neighbours(wave->im);
}

void sg_fourier_backward(sg_wave *wave, const sg_fourier *fourier) {
    combine_neighbours(wave->re);
    combine_neighbours(wave->im);
#pragma GCC unroll 8
    for (int half = 2; half < SG_GRID; half *= 2) {
        join(wave, &fourier->roots, half);
    }
}

void sg_wave_multiply(sg_wave *restrict wave, const sg_wave *restrict factor) {
    VECTORIZE
    for (int j = 0; j < SG_GRID; j++) {
        const double re = wave->re[j];
        wave->re[j] = re * factor->re[j] - wave->im[j] * factor->im[j];
        wave->im[j] = re * factor->im[j] + wave->im[j] * factor->re[j];
    }
}
