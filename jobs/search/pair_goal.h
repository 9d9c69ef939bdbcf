#ifndef SG_JOBS_SEARCH_PAIR_GOAL_H
#define SG_JOBS_SEARCH_PAIR_GOAL_H

#include "runtime/search/model.h"

/* Each of these changes a goal of least error into that of the partner of `parent`. */

/* Rules out schemes that reach the parent's order or nearly so, as the parent itself does: they
 * estimate nothing. */
void sg_goal_embedded(sg_goal *goal, const sg_system *system, const sg_table *parent);

/* Asks that the leading term be g times the parent's. The error to minimize becomes the size of the
 * sum of the two terms: at g = -1, the estimate is half the difference and amplifies nothing. */
void sg_goal_milne(sg_goal *goal, const sg_system *system, const sg_table *parent);

#endif
