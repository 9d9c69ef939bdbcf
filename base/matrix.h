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

static inline double sg_dot(const double *first, const double *second, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
        sum += first[i] * second[i];
    }
    return sum;
}

#endif
