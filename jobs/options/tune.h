/* The options of `tune`. */
#ifndef SG_JOBS_OPTIONS_TUNE_H
#define SG_JOBS_OPTIONS_TUNE_H

#include "jobs/options/cost.h"
#include "jobs/options/search.h"
#include "jobs/tune/tune.h"

extern const sg_option sg_simulator_options[];

/* The names of sg_effort_options, with what they mean here. */
extern const sg_option sg_tune_effort_options[];

#define SG_TUNE_OPTIONS                                                                            \
    sg_simulator_options, sg_cost_options, SG_PROBLEM_OPTIONS, sg_restriction_options,             \
        sg_measure_options, sg_tune_effort_options, sg_top_options

/* `simulate` is the caller's simulator, or NULL. The request points into the settings; clear its
 * problem whatever the outcome. */
sg_status sg_tune_read(sg_tune_request *request, const sg_settings *settings, sg_simulate *simulate,
                       void *context, sg_error *error);

#endif
