/* The plan of `tune --steps`: the least error of one problem's schemes at the user's steps. */
#ifndef SG_JOBS_TUNE_STEPS_PLAN_H
#define SG_JOBS_TUNE_STEPS_PLAN_H

#include "jobs/tune/steps/surrogate_search.h"
#include "jobs/tune/variants.h"

/* Completes the tuning, unless the queue closes. The evaluator is as the preflight takes it. */
void sg_tune_at_steps(sg_tuning *tuning, sg_evaluator *evaluator, sg_reference_runs *reference,
                      const sg_variants *variants, sg_surrogate_search *search);

#endif
