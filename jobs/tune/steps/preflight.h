/* The first runs under --steps. */
#ifndef SG_JOBS_TUNE_STEPS_PREFLIGHT_H
#define SG_JOBS_TUNE_STEPS_PREFLIGHT_H

#include "jobs/tune/preflight.h"

/* Completes the workload's evaluator and its reference, unless it closes the queue. */
void sg_preflight_at_steps(sg_evaluator *evaluator, sg_reference_runs *reference,
                           const sg_variants *variants, const sg_workload *workload);

#endif
