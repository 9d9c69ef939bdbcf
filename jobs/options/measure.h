#ifndef SG_JOBS_OPTIONS_MEASURE_H
#define SG_JOBS_OPTIONS_MEASURE_H

#include "algebra/measure.h"
#include "base/options.h"

/* --objective and --step */
extern const cli_option cli_measure_options[];

sg_status cli_measure_read(sg_measure *measure, const cli_arguments *arguments, sg_error *error);

#endif
