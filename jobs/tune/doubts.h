/* Raises the doubts about a tuning that has its figures. Each rests on runs, and some make a few
 * more (docs/tune-report.md). */
#ifndef SG_JOBS_TUNE_DOUBTS_H
#define SG_JOBS_TUNE_DOUBTS_H

#include "jobs/tune/variants.h"

/* Whether the simulator shows the result's order, and the structure that was claimed for it. */
void sg_doubt_order(sg_tuning *tuning, const sg_variants *variants, const sg_evaluator *evaluator,
                    const sg_step_result *result, int case_number);

/* Names the published schemes that failed. The workload is NULL under --tolerance. */
void sg_doubt_failures(sg_tuning *tuning, const sg_variants *variants,
                       const sg_evaluator *evaluator, const sg_workload *workload);

/* The others are for --steps. This one returns whether errors could be measured at all. */
bool sg_doubt_measurement(sg_tuning *tuning, const sg_variants *variants,
                          const sg_workload *workload, int case_number,
                          const sg_tune_candidate *winner);

void sg_doubt_fit(sg_tuning *tuning, const sg_workload *workload, const sg_tune_candidate *winner,
                  bool ignores_case);

/* Whether the baseline has another order, is weak, or is beaten by another order. */
void sg_doubt_baseline(sg_tuning *tuning, const sg_variants *variants, const sg_workload *workload,
                       const sg_tune_candidate *winner);

/* Why no case was held out, in either mode. */
void sg_doubt_no_held_out(sg_tuning *tuning, const sg_evaluator *evaluator, bool ignores_case);

#endif
