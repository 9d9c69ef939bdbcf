#include "runtime/compare/square.h"

#include "base/memory.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

double complex *sg_square_new(int size) {
    return SG_NEW(double complex, size *size);
}

void sg_square_add_product(double complex *restrict sum, const double complex *left,
                           const double complex *right, int size) {
    for (int i = 0; i < size; i++) {
        double *target = (double *)(sum + i * size);
        for (int k = 0; k < size; k++) {
            if (left[i * size + k] == 0) {
                continue;
            }
            /* In real arithmetic, because C's complex product tests each result for NaN. */
            const double re = creal(left[i * size + k]);
            const double im = cimag(left[i * size + k]);
            const double *source = (const double *)(right + k * size);
#ifndef __clang__ /* which needs no hint, and warns where sanitizers keep it from obeying */
#pragma omp simd
#endif
            for (int j = 0; j < 2 * size; j += 2) {
                target[j] += re * source[j] - im * source[j + 1];
                target[j + 1] += re * source[j + 1] + im * source[j];
            }
        }
    }
}

double sg_square_norm(const double complex *matrix, int size) {
    double sum = 0;
    for (int i = 0; i < size * size; i++) {
        sum += creal(matrix[i]) * creal(matrix[i]) + cimag(matrix[i]) * cimag(matrix[i]);
    }
    return sqrt(sum);
}

static void rotate(double complex *first, double complex *second, int count, int stride,
                   double cosine, double complex sine) {
    for (int i = 0; i < count * stride; i += stride) {
        const double complex old = first[i];
        first[i] = cosine * old - conj(sine) * second[i];
        second[i] = sine * old + cosine * second[i];
    }
}

/* One sweep of Jacobi's method, which keeps the zero blocks of a conserved quantity exactly. */
static bool sweep(double complex *matrix, double complex *vectors, int size, double negligible) {
    bool has_rotated = false;
    for (int p = 0; p < size; p++) {
        for (int q = p + 1; q < size; q++) {
            const double complex entry = matrix[p * size + q];
            const double modulus = cabs(entry);
            if (modulus <= negligible) {
                continue;
            }
            const double gap = creal(matrix[q * size + q] - matrix[p * size + p]) / (2 * modulus);
            const double tangent = copysign(1, gap) / (fabs(gap) + hypot(1, gap));
            const double cosine = 1 / hypot(1, tangent);
            const double complex sine = tangent * cosine / modulus * entry;
            rotate(matrix + p, matrix + q, size, size, cosine, sine);
            rotate(matrix + p * size, matrix + q * size, size, 1, cosine, conj(sine));
            rotate(vectors + p, vectors + q, size, size, cosine, sine);
            matrix[p * size + q] = matrix[q * size + p] = 0;
            has_rotated = true;
        }
    }
    return has_rotated;
}

void sg_spectrum_init(sg_spectrum *spectrum, const double complex *hermitian, int size) {
    *spectrum = (sg_spectrum){size, SG_NEW(double, size), sg_square_new(size), sg_square_new(size)};
    double complex *matrix = sg_square_new(size);
    double largest = 0;
    for (int i = 0; i < size * size; i++) {
        matrix[i] = hermitian[i];
        largest = fmax(largest, cabs(matrix[i]));
        spectrum->vectors[i] = i / size == i % size;
    }
    while (sweep(matrix, spectrum->vectors, size, DBL_EPSILON / 8 * largest)) {
    }
    for (int i = 0; i < size; i++) {
        spectrum->values[i] = creal(matrix[i * size + i]);
        for (int j = 0; j < size; j++) {
            spectrum->adjoint[i * size + j] = conj(spectrum->vectors[j * size + i]);
        }
    }
    sg_free(matrix);
}

void sg_spectrum_clear(sg_spectrum *spectrum) {
    sg_free(spectrum->values);
    sg_free(spectrum->vectors);
    sg_free(spectrum->adjoint);
}
