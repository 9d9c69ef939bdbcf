#ifndef SG_ALGEBRA_MEASURE_MEASURE_MATRIX_H
#define SG_ALGEBRA_MEASURE_MEASURE_MATRIX_H

#include "algebra/measure/norm.h"

/* Makes the square matrix R with measure = |R r| for every scheme of this kind. r holds the
 * residuals of the leading forms and, if the measure has a step, then those of the next term. R is
 * as sparse as its blocks allow, and the identity for plain `lem`. Refuses at once a measure that
 * is undefined or too large for the problem. */
sg_status sg_measure_matrix(sg_matrix *matrix, const sg_measure *measure, const sg_error_kind *of,
                            sg_error *error);

#endif
