/* Raises the doubts about a tuning that has its figures. Each rests on runs, and some make a few
 * more (docs/tune-report.md). */
#ifndef SG_JOBS_TUNE_DOUBTS_H
#define SG_JOBS_TUNE_DOUBTS_H

#include "jobs/tune/variant_choice.h"

/* Whether the simulator shows the order of a scheme like the result, under the structure that was
 * claimed for it. */
void sg_doubt_order(sg_tuning *tuning, const sg_variants *variants, const sg_evaluator *evaluator,
                    const sg_step_result *result, int case_number);

/* Names the published schemes that failed. The workload is NULL under --tolerance. */
void sg_doubt_failures(sg_tuning *tuning, const sg_variants *variants,
                       const sg_evaluator *evaluator, const sg_workload *workload);

/* Why no case was held out, in either mode. */
void sg_doubt_no_held_out(sg_tuning *tuning, const sg_evaluator *evaluator, bool ignores_case);

#endif
