#ifndef SG_BASE_ECHELON_H
#define SG_BASE_ECHELON_H

#include "base/flint.h"

/* Reduces an exact matrix to row echelon form, and returns its rank. `pivots` takes the column of
 * each row's leading entry. */
int sg_exact_pivots(int *pivots, fmpq_mat_t matrix);

#endif
