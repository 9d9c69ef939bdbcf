/* Turns an objective into the rows of a model. */
#ifndef SG_JOBS_SEARCH_GOAL_H
#define SG_JOBS_SEARCH_GOAL_H

#include "algebra/choices.h"
#include "runtime/search/model.h"

/* The least error, in this measure, among the schemes that meet the conditions. Fills the empty
 * `rows` with the forms that the kernel must evaluate. The caller clears goal->mix. */
sg_status sg_goal_least_error(sg_goal *goal, sg_forms *rows, const sg_system *system,
                              const sg_measure *measure, sg_error *error);

/* Each of these changes a goal of least error into that of the partner of `parent`. */

/* Rules out schemes that reach the parent's order or nearly so, as the parent itself does: they
 * estimate nothing. */
void sg_goal_embedded(sg_goal *goal, const sg_system *system, const sg_table *parent);

/* Asks that the leading term be g times the parent's. The error to minimize becomes the size of the
 * sum of the two terms: at g = -1, the estimate is half the difference and amplifies nothing. */
void sg_goal_milne(sg_goal *goal, const sg_system *system, const sg_table *parent);

#endif
