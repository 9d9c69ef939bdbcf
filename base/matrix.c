#include "base/matrix.h"

#include "base/memory.h"

void sg_matrix_init(sg_matrix *matrix, int rows, int columns) {
    *matrix = (sg_matrix){rows, columns, SG_NEW(double, (size_t)rows *(size_t)columns)};
}

void sg_matrix_init_identity(sg_matrix *matrix, int size) {
    sg_matrix_init(matrix, size, size);
    for (int i = 0; i < size; i++) {
        sg_matrix_row(matrix, i)[i] = 1;
    }
}

void sg_matrix_init_product(sg_matrix *matrix, const sg_matrix *left, const sg_matrix *right) {
    sg_matrix_init(matrix, left->rows, right->columns);
    for (int i = 0; i < left->rows; i++) {
        for (int k = 0; k < left->columns; k++) {
            const double factor = sg_matrix_row(left, i)[k];
            for (int j = 0; factor != 0 && j < right->columns; j++) {
                sg_matrix_row(matrix, i)[j] += factor * sg_matrix_row(right, k)[j];
            }
        }
    }
}

void sg_matrix_init_transposed(sg_matrix *matrix, const sg_matrix *original) {
    sg_matrix_init(matrix, original->columns, original->rows);
    for (int i = 0; i < original->rows; i++) {
        for (int j = 0; j < original->columns; j++) {
            sg_matrix_row(matrix, j)[i] = sg_matrix_row(original, i)[j];
        }
    }
}

void sg_matrix_clear(sg_matrix *matrix) {
    sg_free(matrix->entries);
    *matrix = (sg_matrix){0};
}
