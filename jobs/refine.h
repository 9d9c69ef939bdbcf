/* Refinement of a whole scheme: gen/ finds its structure and conditions, runtime/ solves them. */
#ifndef SG_JOBS_REFINE_H
#define SG_JOBS_REFINE_H

#include "jobs/exact_scheme.h"

/* Refines the scheme and its pair in place, and sets their orders and a Milne pair's kappa. On
 * failure the scheme is unchanged. */
sg_status cli_scheme_refine(sg_scheme *scheme, const cli_refinement *wanted, sg_error *error);

/* The second half of that: rounds an exact scheme into the one that it was found from. */
void cli_scheme_round(sg_scheme *scheme, const cli_exact_scheme *exact, int digits);

#endif
