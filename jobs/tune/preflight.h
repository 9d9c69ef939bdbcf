/* The first runs, which show whether the simulator can be tuned at all. Each of these completes the
 * evaluator and its reference, unless it closes the queue. */
#ifndef SG_JOBS_TUNE_PREFLIGHT_H
#define SG_JOBS_TUNE_PREFLIGHT_H

#include "jobs/tune/variant_choice.h"

/* The workload has this evaluator. */
void sg_preflight_at_steps(sg_evaluator *evaluator, sg_reference_runs *reference,
                           const sg_variants *variants, const sg_workload *workload);

void sg_preflight_to_tolerance(sg_evaluator *evaluator, sg_reference_runs *reference,
                               const sg_variants *variants);

/* Under --tolerance: makes the reference of one case accurate enough, if it can be. */
void sg_preflight_case(sg_reference_runs *reference, const sg_evaluator *evaluator,
                       const sg_tune_request *request, int number);

#endif
