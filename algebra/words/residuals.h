/* Residuals in ball arithmetic, by the same two sweeps as the emitted kernels. */
#ifndef SG_ALGEBRA_WORDS_RESIDUALS_H
#define SG_ALGEBRA_WORDS_RESIDUALS_H

#include "algebra/words/form.h"
#include "algebra/words/frame.h"
#include "base/flint.h"

/* The residual of a word is q! * (its coefficient in S) - 1. `jacobian` is NULL, or has a row for
 * each form and a column for each of the frame's entries. */
void sg_residuals(acb_ptr residuals, acb_mat_t jacobian, const sg_forms *forms, acb_srcptr entries,
                  sg_frame frame, slong precision);

#endif
