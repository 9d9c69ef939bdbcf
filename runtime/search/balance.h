/* Rows that suit a penalty method.
 *
 * The residual of a long word is mostly an echo of the errors of lower degree, and what is its own
 * is small. So each condition loses the combination of earlier ones that predicts its gradient best
 * over a sample of points, and what is left is scaled to unit size. Solutions and
 * their objective stay as they are, while each sample gives the way there another landscape. */
#ifndef SG_RUNTIME_SEARCH_BALANCE_H
#define SG_RUNTIME_SEARCH_BALANCE_H

#include "base/random.h"
#include "runtime/search/lanes/lanes.h"

#include <stdatomic.h>

enum { SG_SAMPLES = 2 * SG_MAX_LANES };

/* Both replace the mix of `balanced`, which is otherwise a shallow copy of plain->model. Each
 * degree above the third weighs `grading` times as much as the one before. */

/* From points around equal steps, `spread` such steps apart. The result is of no use if `stop` was
 * raised. */
void sg_balance_at_random(sg_model *balanced, sg_lanes *plain, double spread, double grading,
                          sg_random random, const atomic_bool *stop);

/* From up to SG_SAMPLES given points. */
void sg_balance_at(sg_model *balanced, sg_lanes *plain, const double *const *points, int count,
                   double grading);

#endif
