/* A dense row-major matrix of doubles. */
#ifndef SG_BASE_MATRIX_H
#define SG_BASE_MATRIX_H

#include <stddef.h>

typedef struct {
    int rows;
    int columns;
    double *entries;
} sg_matrix;

/* All zero. */
void sg_matrix_init(sg_matrix *matrix, int rows, int columns);
void sg_matrix_init_identity(sg_matrix *matrix, int size);
void sg_matrix_init_product(sg_matrix *matrix, const sg_matrix *left, const sg_matrix *right);
void sg_matrix_init_transposed(sg_matrix *matrix, const sg_matrix *original);
void sg_matrix_clear(sg_matrix *matrix);

static inline double *sg_matrix_row(const sg_matrix *matrix, int row) {
    return matrix->entries + (size_t)row * (size_t)matrix->columns;
}

/* In four chains of additions, which run side by side and which compilers pair into vectors. */
static inline double sg_dot(const double *first, const double *second, int count) {
    double sums[4] = {0};
    int i = 0;
    for (; i + 4 <= count; i += 4) {
        sums[0] += first[i] * second[i];
        sums[1] += first[i + 1] * second[i + 1];
        sums[2] += first[i + 2] * second[i + 2];
        sums[3] += first[i + 3] * second[i + 3];
    }
    double sum = (sums[0] + sums[2]) + (sums[1] + sums[3]);
    for (; i < count; i++) {
        sum += first[i] * second[i];
    }
    return sum;
}

#endif
