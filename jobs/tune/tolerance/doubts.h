/* The doubts that only `tune --tolerance` raises (docs/tune-report.md). */
#ifndef SG_JOBS_TUNE_TOLERANCE_DOUBTS_H
#define SG_JOBS_TUNE_TOLERANCE_DOUBTS_H

#include "jobs/tune/doubts.h"
#include "jobs/tune/tolerance/fitting.h"

/* Whether the result fails at nearby steps. */
void sg_doubt_reach(sg_tuning *tuning);

/* Whether the result has a processor that is undone at several output times. */
void sg_doubt_outputs(sg_tuning *tuning, const sg_evaluator *evaluator,
                      const sg_step_result *result);

/* Whether the reference or the noise is near the tolerance. */
void sg_doubt_accuracy(sg_tuning *tuning, const sg_evaluator *evaluator,
                       sg_tune_candidates *candidates);

/* Whether a cheaper scheme may have been missed. */
void sg_doubt_search(sg_tuning *tuning, const sg_evaluator *evaluator,
                     const sg_search_facts *facts);

#endif
