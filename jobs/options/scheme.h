/* The options of the commands that take one SCHEME. */
#ifndef SG_JOBS_OPTIONS_SCHEME_H
#define SG_JOBS_OPTIONS_SCHEME_H

#include "base/options.h"
#include "jobs/check.h"
#include "jobs/exact_scheme.h"
#include "jobs/export.h"
#include "jobs/lift.h"
#include "jobs/options/criteria.h"
#include "jobs/options/structure.h"
#include "reader/read.h"

/* --order and --tolerance */
extern const sg_option sg_required_order_options[];
extern const sg_option sg_digits_options[];
extern const sg_option sg_lift_options[];

#define SG_REQUIRED_ORDER_OPTIONS sg_required_order_options, sg_structure_options
#define SG_CHECK_OPTIONS SG_REQUIRED_ORDER_OPTIONS, sg_small_options, sg_measure_options
#define SG_REFINE_OPTIONS sg_digits_options, SG_REQUIRED_ORDER_OPTIONS
#define SG_LIFT_OPTIONS sg_lift_options, sg_required_order_options, sg_assumption_options

sg_status sg_required_order_read(sg_required_order *required, const sg_settings *settings,
                                 sg_error *error);
sg_status sg_check_read(sg_check_request *request, const sg_scheme *scheme,
                        const sg_settings *settings, sg_error *error);
sg_status sg_refinement_read(sg_refinement *wanted, const sg_settings *settings, sg_error *error);
sg_status sg_lift_read(sg_lift_request *request, const sg_settings *settings, sg_error *error);

/* --table, --reading and --language */
extern const sg_option sg_reading_options[];

/* Also takes the order, the tolerance and the structure, where the settings have them. The settings
 * must outlive the options. */
sg_status sg_read_options_read(sg_read_options *options, const sg_settings *settings,
                               sg_error *error);

/* The options of `export`. */
extern const sg_option sg_format_options[];

/* `source` names the scheme in the export's first line. The request points into the settings. Free
 * its command whatever the outcome. */
sg_status sg_export_read(sg_export_request *request, const char *source,
                         const sg_settings *settings, sg_error *error);

#endif
