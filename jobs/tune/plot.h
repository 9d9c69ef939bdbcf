/* Draws the errors of a tuning's runs against their cost. */
#ifndef SG_JOBS_TUNE_PLOT_H
#define SG_JOBS_TUNE_PLOT_H

#include "jobs/tune/variants.h"

/* The schemes that get a curve; any may be NULL. */
typedef struct {
    const sg_tune_candidate *result;
    const sg_tune_candidate *baseline;
    const sg_tune_candidate *strang;
} sg_plotted_schemes;

/* Sets the tuning's diagram, if the request has a plot. It makes no run. */
void sg_tuning_plot(sg_tuning *tuning, const sg_variants *variants, const sg_evaluator *evaluator,
                    sg_plotted_schemes plotted);

#endif
