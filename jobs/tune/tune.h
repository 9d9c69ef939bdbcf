/* The job `tune` (docs/tune.md). */
#ifndef SG_JOBS_TUNE_TUNE_H
#define SG_JOBS_TUNE_TUNE_H

#include "jobs/tune/tuning.h"

/* A tuning that is stopped, or finds no scheme of the problem, is SG_NEGATIVE. Clear the tuning
 * whatever the outcome; it holds results only on success. */
sg_status sg_tune(sg_tuning *tuning, const sg_tune_request *request, sg_observer *observer,
                  sg_error *error);
void sg_tuning_clear(sg_tuning *tuning);

/* Tells the doubts, for a caller who gets no report in words. */
void sg_tuning_warn(const sg_tuning *tuning, sg_observer *observer);

#endif
