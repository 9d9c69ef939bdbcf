/* Schemes of the problem whose errors span what a good scheme's error can be. */
#ifndef SG_JOBS_TUNE_PROBES_H
#define SG_JOBS_TUNE_PROBES_H

#include "jobs/tune/surrogate_search.h"

/* How many are run at most. */
int sg_probes_most(const sg_scout *scout);

/* Finds some under random norms, and runs those that add to what has been run. */
sg_status sg_probes_run(sg_scout *scout, sg_error *error);

#endif
