/* The plan of `tune --tolerance`: the cheapest scheme and steps that stay within it. */
#ifndef SG_JOBS_TUNE_TOLERANCE_PLAN_H
#define SG_JOBS_TUNE_TOLERANCE_PLAN_H

#include "jobs/tune/variants.h"

/* Gives the tuning a result, also after a stop; or else a cause, which `miss` then puts into words.
 * It gets neither if the queue closes too early. The evaluator is as the preflight takes it. */
void sg_tune_to_tolerance(sg_tuning *tuning, sg_evaluator *evaluator, sg_reference_runs *reference,
                          const sg_variants *variants, sg_error *miss);

#endif
