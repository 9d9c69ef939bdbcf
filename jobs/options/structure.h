/* The options that say what is known of the operators. */
#ifndef SG_JOBS_OPTIONS_STRUCTURE_H
#define SG_JOBS_OPTIONS_STRUCTURE_H

#include "base/options.h"
#include "scheme/scheme.h"

/* --structure, --generalized-order and --processed */
extern const sg_option sg_structure_options[];

/* The same without --processed, for a job that cannot take a core without its processor. */
extern const sg_option sg_assumption_options[];

/* --small */
extern const sg_option sg_small_options[];

/* Changes only what the options speak of. A generalized order also sets `order`. */
sg_status sg_structure_read(sg_structure *structure, int *order, const sg_settings *settings,
                            sg_error *error);

/* Puts a scheme under the structure that the options name, if they do. */
sg_status sg_scheme_read_structure(sg_scheme *scheme, const sg_settings *settings, sg_error *error);

#endif
