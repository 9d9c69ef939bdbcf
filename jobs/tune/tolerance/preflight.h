/* The first runs under --tolerance. */
#ifndef SG_JOBS_TUNE_TOLERANCE_PREFLIGHT_H
#define SG_JOBS_TUNE_TOLERANCE_PREFLIGHT_H

#include "jobs/tune/preflight.h"

/* Completes the evaluator and its reference, unless it closes the queue. */
void sg_preflight_to_tolerance(sg_evaluator *evaluator, sg_reference_runs *reference,
                               const sg_variants *variants);

/* Makes the reference of one case accurate enough, if it can be. */
void sg_preflight_case(sg_reference_runs *reference, const sg_evaluator *evaluator,
                       const sg_tune_request *request, int number);

#endif
