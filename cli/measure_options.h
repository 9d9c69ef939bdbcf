#ifndef SG_CLI_MEASURE_OPTIONS_H
#define SG_CLI_MEASURE_OPTIONS_H

#include "cli/arguments.h"
#include "common/measure.h"

/* --objective and --step */
extern const cli_option cli_measure_options[];

sg_status cli_measure_read(sg_measure *measure, const cli_arguments *arguments, sg_error *error);

#endif
