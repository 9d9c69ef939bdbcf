/* Finds good schemes of the problem that differ as much as they can, and runs them, so that the
 * surrogate has something to learn from. */
#ifndef SG_JOBS_TUNE_STEPS_PROBES_H
#define SG_JOBS_TUNE_STEPS_PROBES_H

#include "jobs/tune/steps/surrogate_search.h"

/* How many are run at most. */
int sg_probes_most(const sg_surrogate_search *search);

/* `known` is a good scheme, or NULL. */
void sg_probes_run(sg_surrogate_search *search, const sg_workload *workload,
                   const sg_tune_candidate *known);

#endif
