#include "base/echelon.h"

int sg_exact_pivots(int *pivots, fmpq_mat_t matrix) {
    const int rank = (int)fmpq_mat_rref(matrix, matrix);
    for (int row = 0, column = 0; row < rank; row++) {
        while (fmpq_is_zero(fmpq_mat_entry(matrix, row, column))) {
            column++;
        }
        pivots[row] = column;
    }
    return rank;
}
