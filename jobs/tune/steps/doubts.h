/* The doubts that only `tune --steps` raises (docs/tune-report.md). */
#ifndef SG_JOBS_TUNE_STEPS_DOUBTS_H
#define SG_JOBS_TUNE_STEPS_DOUBTS_H

#include "jobs/tune/doubts.h"

/* Returns whether errors could be measured at all. */
bool sg_doubt_measurement(sg_tuning *tuning, const sg_variants *variants,
                          const sg_workload *workload, int case_number,
                          const sg_tune_candidate *winner);

void sg_doubt_fit(sg_tuning *tuning, const sg_workload *workload, const sg_tune_candidate *winner,
                  bool ignores_case);

/* Whether the baseline has another order, is weak, or is beaten by another order. */
void sg_doubt_baseline(sg_tuning *tuning, const sg_variants *variants, const sg_workload *workload,
                       const sg_tune_candidate *winner);

#endif
