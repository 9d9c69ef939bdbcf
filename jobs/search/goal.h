/* Turns an objective into the rows of a model. */
#ifndef SG_JOBS_SEARCH_GOAL_H
#define SG_JOBS_SEARCH_GOAL_H

#include "algebra/choices.h"
#include "runtime/search/model.h"

/* The least error, in this measure, among the schemes that meet the conditions. Fills the empty
 * `rows` with the forms that the kernel must evaluate. The caller clears goal->mix. */
sg_status sg_goal_least_error(sg_goal *goal, sg_forms *rows, const sg_system *system,
                              const sg_measure *measure, sg_error *error);

#endif
