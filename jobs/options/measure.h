#ifndef SG_JOBS_OPTIONS_MEASURE_H
#define SG_JOBS_OPTIONS_MEASURE_H

#include "algebra/structure/structure.h"
#include "base/options.h"

/* --objective and --step */
extern const sg_option sg_measure_options[];

sg_status sg_measure_read(sg_measure *measure, const sg_settings *settings,
                          const sg_structure *structure, sg_error *error);

#endif
