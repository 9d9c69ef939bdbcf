/* From the lab to the tuning, and to the files of its winner. */
#ifndef SG_JOBS_TUNE_REPORT_H
#define SG_JOBS_TUNE_REPORT_H

#include "jobs/tune/surrogate_search.h"
#include "jobs/tune/tuning.h"

/* Completes a tuning that has its names and its verdict, and writes DIR/best.json. */
sg_status sg_outcome_record(sg_tuning *tuning, const sg_scout *scout, sg_error *error);

#endif
