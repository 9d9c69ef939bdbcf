/* The options of `compare`. */
#ifndef SG_JOBS_OPTIONS_COMPARE_H
#define SG_JOBS_OPTIONS_COMPARE_H

#include "base/options.h"
#include "jobs/compare.h"
#include "jobs/options/cost.h"

extern const sg_option sg_compare_options[];

#define SG_COMPARE_OPTIONS sg_compare_options, sg_cost_options

/* The request points into the settings. */
sg_status sg_compare_read(sg_compare_request *request, const sg_settings *settings,
                          sg_error *error);

#endif
