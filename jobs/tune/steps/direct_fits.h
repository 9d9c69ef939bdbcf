/* Under --steps, where the step is too large for the surrogate: fits the problem's most promising
 * schemes directly. */
#ifndef SG_JOBS_TUNE_STEPS_DIRECT_FITS_H
#define SG_JOBS_TUNE_STEPS_DIRECT_FITS_H

#include "jobs/tune/steps/surrogate_search.h"
#include "jobs/tune/variants.h"

void sg_direct_fits_run(const sg_surrogate_search *search, const sg_variants *variants,
                        const sg_workload *workload, const sg_tune_candidate *baseline);

#endif
