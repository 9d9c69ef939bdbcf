/* The options of `check`, `refine`, `certify` and `lift`. */
#ifndef SG_JOBS_OPTIONS_SCHEME_H
#define SG_JOBS_OPTIONS_SCHEME_H

#include "jobs/check.h"
#include "jobs/exact_scheme.h"
#include "jobs/lift.h"
#include "jobs/options/measure.h"
#include "jobs/options/structure.h"

/* --order and --tolerance */
extern const sg_option sg_required_order_options[];
extern const sg_option sg_digits_options[];
extern const sg_option sg_lift_options[];

#define SG_REQUIRED_ORDER_OPTIONS sg_required_order_options, sg_structure_options
#define SG_CHECK_OPTIONS SG_REQUIRED_ORDER_OPTIONS, sg_small_options, sg_measure_options
#define SG_REFINE_OPTIONS sg_digits_options, SG_REQUIRED_ORDER_OPTIONS
#define SG_LIFT_OPTIONS sg_lift_options, SG_REQUIRED_ORDER_OPTIONS

sg_status sg_required_order_read(sg_required_order *required, const sg_settings *settings,
                                 sg_error *error);
sg_status sg_check_read(sg_check_request *request, const sg_scheme *scheme,
                        const sg_settings *settings, sg_error *error);
sg_status sg_refinement_read(sg_refinement *wanted, const sg_settings *settings, sg_error *error);
sg_status sg_lift_read(sg_lift_request *request, const sg_settings *settings, sg_error *error);

#endif
