/* The PROBLEM options. */
#ifndef SG_JOBS_OPTIONS_PROBLEM_H
#define SG_JOBS_OPTIONS_PROBLEM_H

#include "algebra/problem/system.h"
#include "base/options.h"
#include "jobs/options/structure.h"

extern const sg_option sg_problem_options[];

#define SG_PROBLEM_OPTIONS sg_problem_options, sg_structure_options, sg_small_options

/* Reads all but -p and -s into a problem that is empty but for those. The caller clears it. */
sg_status sg_family_read(sg_problem *problem, const sg_settings *settings, sg_error *error);

/* Fills an empty problem from the text that sg_problem_format wrote. The caller clears it. */
sg_status sg_problem_parse(sg_problem *problem, const char *options, sg_error *error);

/* These read a whole problem and derive its system. On failure there is nothing to clear. */
sg_status sg_system_read(sg_system *system, const sg_settings *settings, sg_error *error);
sg_status sg_system_parse(sg_system *system, const char *options, sg_error *error);

#endif
