/* The fit to all the runs of a lab. */
#ifndef SG_RUNTIME_TUNE_SURROGATE_H
#define SG_RUNTIME_TUNE_SURROGATE_H

#include "jobs/tune/surrogate_search.h"
#include "runtime/tune/fit.h"

typedef struct {
    sg_fit fit;  /* its forms give the squared ratio to the baseline */
    int schemes; /* that it rests on; without any, the forms are zero and the misfit NAN */
} sg_forecast;

void sg_forecast_init(sg_forecast *forecast, const sg_scout *scout);
void sg_forecast_clear(sg_forecast *forecast);

#endif
