#ifndef SG_JOBS_OPTIONS_PROBLEM_H
#define SG_JOBS_OPTIONS_PROBLEM_H

#include "algebra/system.h"
#include "base/options.h"

extern const cli_option cli_problem_options[];

/* Reads the PROBLEM options and derives their system. On failure there is nothing to clear. */
sg_status cli_system_read(sg_system *system, const cli_arguments *arguments, sg_error *error);

/* The same for one case of a sweep, whose order and stages replace -p and -s. */
sg_status cli_system_read_case(sg_system *system, const cli_arguments *arguments, int order,
                               int stages, sg_error *error);

/* The same from the text that sg_problem_format wrote. */
sg_status cli_system_parse(sg_system *system, const char *options, sg_error *error);

#endif
