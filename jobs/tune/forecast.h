/* The fit to all the runs of a lab. */
#ifndef SG_JOBS_TUNE_FORECAST_H
#define SG_JOBS_TUNE_FORECAST_H

#include "jobs/tune/scout.h"
#include "runtime/tune/fit.h"

typedef struct {
    sg_fit fit;  /* its forms give the squared ratio to the baseline */
    int schemes; /* that it rests on; without any, the forms are zero and the misfit NAN */
} sg_forecast;

void sg_forecast_init(sg_forecast *forecast, const sg_scout *scout);
void sg_forecast_clear(sg_forecast *forecast);

#endif
