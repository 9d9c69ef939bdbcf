/* The option that says what one flow of each operator costs. */
#ifndef SG_JOBS_OPTIONS_COST_H
#define SG_JOBS_OPTIONS_COST_H

#include "base/options.h"
#include "scheme/cost.h"

/* --cost */
extern const sg_option sg_cost_options[];

/* The list has a count of 0 if the option was not given. */
sg_status sg_cost_list_read(sg_cost_list *list, const sg_settings *settings, sg_error *error);

#endif
