/* Residuals of words in ball arithmetic, by the same two sweeps as the emitted kernels. */
#ifndef SG_ALGEBRA_RESIDUALS_H
#define SG_ALGEBRA_RESIDUALS_H

#include "algebra/word.h"
#include "base/flint.h"

/* residuals[i] = q! * (coefficient of word i in S) - 1. `jacobian` is NULL, or has a row for each
 * word and a column for each of the operators * stages coefficients. */
void sg_residuals(acb_ptr residuals, acb_mat_t jacobian, const sg_words *words,
                  acb_srcptr coefficients, int operators, int stages, slong precision);

#endif
