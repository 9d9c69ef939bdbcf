#ifndef SG_ALGEBRA_MEASURE_MATRIX_H
#define SG_ALGEBRA_MEASURE_MATRIX_H

#include "algebra/measure.h"
#include "base/error.h"
#include "base/matrix.h"

#include <stdbool.h>

/* Makes the square matrix R with measure = |R r| for every scheme of this order. r holds the
 * residuals of the Lyndon words of length order + 1 and, if the measure has a step, then those of
 * length order + 2 (order + 3 if symmetric). R is as sparse as its blocks allow, and the identity
 * for plain `lem`. Refuses at once a measure that is undefined or too large for the problem. */
sg_status sg_measure_matrix(sg_matrix *matrix, const sg_measure *measure, int operators, int order,
                            bool symmetric, sg_error *error);

#endif
