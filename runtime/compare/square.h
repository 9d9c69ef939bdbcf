/* Small dense complex square matrices, row-major. */
#ifndef SG_RUNTIME_COMPARE_SQUARE_H
#define SG_RUNTIME_COMPARE_SQUARE_H

#include <complex.h>

/* All zero, for sg_free. */
double complex *sg_square_new(int size);

/* sum += left * right. Zeros of `left` cost nothing. */
void sg_square_add_product(double complex *restrict sum, const double complex *left,
                           const double complex *right, int size);

/* Frobenius's. */
double sg_square_norm(const double complex *matrix, int size);

/* A Hermitian matrix as vectors * diag(values) * adjoint. */
typedef struct {
    int size;
    double *values;
    double complex *vectors;
    double complex *adjoint;
} sg_spectrum;

void sg_spectrum_init(sg_spectrum *spectrum, const double complex *hermitian, int size);
void sg_spectrum_clear(sg_spectrum *spectrum);

#endif
