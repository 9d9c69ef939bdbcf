/* The options that say which schemes of a problem are wanted. */
#ifndef SG_JOBS_OPTIONS_CRITERIA_H
#define SG_JOBS_OPTIONS_CRITERIA_H

#include "algebra/structure/structure.h"
#include "base/options.h"
#include "jobs/search/criteria.h"

/* --bound, --positive and --real */
extern const sg_option sg_restriction_options[];

/* --kind */
extern const sg_option sg_kind_options[];

/* Reads those and the measure. */
sg_status sg_criteria_read(sg_criteria *criteria, const sg_settings *settings, int operators,
                           const sg_structure *structure, sg_error *error);

/* The same from the text that sg_criteria_format wrote. */
sg_status sg_criteria_parse(sg_criteria *criteria, const char *options, const sg_problem *problem,
                            sg_error *error);

/* --objective and --step */
extern const sg_option sg_measure_options[];

sg_status sg_measure_read(sg_measure *measure, const sg_settings *settings,
                          const sg_structure *structure, sg_error *error);

#endif
