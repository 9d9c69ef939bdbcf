/* The options of `conditions` and `generate`. */
#ifndef SG_JOBS_OPTIONS_CONDITIONS_H
#define SG_JOBS_OPTIONS_CONDITIONS_H

#include "jobs/conditions.h"
#include "jobs/kernel_folder.h"
#include "jobs/options/problem.h"

extern const sg_option sg_conditions_options[];

#define SG_CONDITIONS_OPTIONS SG_PROBLEM_OPTIONS, sg_conditions_options

/* The request points into the settings. Clear its system, unless this fails. */
sg_status sg_conditions_read(sg_conditions_request *request, const sg_settings *settings,
                             sg_error *error);

extern const sg_option sg_generate_options[];

#define SG_GENERATE_OPTIONS SG_PROBLEM_OPTIONS, sg_generate_options

/* The request points into the settings. Clear its system, unless this fails. */
sg_status sg_generate_read(sg_generate_request *request, const sg_settings *settings,
                           sg_error *error);

#endif
