/* Fits, searches under the fit, and runs what that promises, until it promises no more. */
#ifndef SG_JOBS_TUNE_FITTING_H
#define SG_JOBS_TUNE_FITTING_H

#include "jobs/tune/surrogate_search.h"

sg_status sg_rounds_run(sg_scout *scout, sg_error *error);

#endif
