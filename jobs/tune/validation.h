/* Runs that have no part in choosing the result, and show how far it holds. */
#ifndef SG_JOBS_TUNE_VALIDATION_H
#define SG_JOBS_TUNE_VALIDATION_H

#include "jobs/tune/tuning.h"
#include "runtime/tune/least_steps.h"

/* Runs the scheme on the held-out case, if that is not known yet. */
bool sg_ignores_case(const sg_evaluator *evaluator, const sg_tune_candidate *candidate, long steps);

/* Halves the step until the differences between runs show the scheme's order, or have settled on a
 * lower one. A thorough look goes on past the first sight of the order, since a lower one may take
 * over. NAN if rounding or the budget ends that before it is clear. */
double sg_observe_scheme_order(const sg_evaluator *evaluator, const sg_tune_candidate *candidate,
                               long steps, int case_number, bool is_thorough);

/* Sets the nearby runs and the step margin. */
void sg_measure_reach(sg_reach *reach, const sg_evaluator *evaluator, const sg_step_result *result,
                      int case_number, double tolerance);

/* An observed order this far below a scheme's is a lower one. */
#define SG_ORDER_SHORTFALL 0.75

#endif
