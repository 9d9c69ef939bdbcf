/* The job `tune` (docs/tune.md). */
#ifndef SG_JOBS_TUNE_TUNE_H
#define SG_JOBS_TUNE_TUNE_H

#include "jobs/tune/request.h"
#include "jobs/tune/tuning.h"

/* A tuning that misses its tolerance, finds no scheme of the problem, or is stopped before it has
 * a result is SG_NEGATIVE. Clear the tuning whatever the outcome. It holds results on success, and
 * may hold the best that was reached if it has a cause. */
sg_status sg_tune(sg_tuning *tuning, const sg_tune_request *request, sg_observer *observer,
                  sg_error *error);

#endif
