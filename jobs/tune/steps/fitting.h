/* Under --steps: looks for the problem's best scheme, by the surrogate where that predicts the
 * runs, and by a direct fit where it does not. */
#ifndef SG_JOBS_TUNE_STEPS_FITTING_H
#define SG_JOBS_TUNE_STEPS_FITTING_H

#include "jobs/tune/steps/surrogate_search.h"
#include "jobs/tune/variants.h"

/* The reference's own error, as a share of the least that it measures. */
#define SG_REFERENCE_SHARE 0.03

/* `reference` is the evaluator's, and is refined as the errors fall. */
sg_fit_facts sg_fitting_run(sg_surrogate_search *search, sg_reference_runs *reference,
                            const sg_variants *variants, const sg_workload *workload);

#endif
