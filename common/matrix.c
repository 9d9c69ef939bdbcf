#include "common/matrix.h"

#include "common/memory.h"

void sg_matrix_init(sg_matrix *matrix, int rows, int columns) {
    *matrix = (sg_matrix){rows, columns, SG_NEW(double, (size_t)rows *(size_t)columns)};
}

void sg_matrix_clear(sg_matrix *matrix) {
    sg_free(matrix->entries);
    *matrix = (sg_matrix){0};
}
