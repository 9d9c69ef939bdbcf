/* The options of `observe`. */
#ifndef SG_JOBS_OPTIONS_OBSERVE_H
#define SG_JOBS_OPTIONS_OBSERVE_H

#include "base/options.h"
#include "jobs/observe.h"

extern const sg_option sg_observe_options[];

/* `simulate` is the caller's simulator, or NULL. The request points into the settings. */
sg_status sg_observe_read(sg_observe_request *request, const sg_settings *settings,
                          sg_simulate *simulate, void *context, sg_error *error);

#endif
