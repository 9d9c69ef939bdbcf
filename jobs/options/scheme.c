#include "jobs/options/scheme.h"

#include "scheme/analysis/rounding.h"

const sg_option sg_required_order_options[] = {
    {.name = "order",
     .letter = 'p',
     .value = "P",
     .help = "the order that the table must have; by default, what the file says or the table has"},
    {.name = "tolerance",
     .value = "T",
     .help = "a condition counts as met below this residual; by default 1e-9, or what the table's "
             "rounding explains"},
    {0}};

const sg_option sg_digits_options[] = {
    {.name = "digits", .value = "N", .help = "significant digits, from 4 to 10000"}, {0}};

const sg_option sg_lift_options[] = {{.name = "operators", .value = "K", .help = "3 or 4"}, {0}};

sg_status sg_required_order_read(sg_required_order *required, const sg_settings *settings,
                                 sg_error *error) {
    *required = (sg_required_order){0};
    SG_TRY(sg_setting_int(&required->order, settings, "order", 1, SG_MAX_ORDER, error));
    return sg_setting_positive(&required->tolerance, settings, "tolerance", error);
}

sg_status sg_check_read(sg_check_request *request, const sg_scheme *scheme,
                        const sg_settings *settings, sg_error *error) {
    request->provenance = NULL;
    SG_TRY(sg_required_order_read(&request->required, settings, error));
    return sg_measure_read(&request->measure, settings, &scheme->table.structure, error);
}

sg_status sg_refinement_read(sg_refinement *wanted, const sg_settings *settings, sg_error *error) {
    *wanted = (sg_refinement){0};
    SG_TRY(sg_setting_require(settings, "digits", error));
    SG_TRY(sg_setting_int(&wanted->digits, settings, "digits", SG_LEAST_ROUNDED_DIGITS,
                          SG_MAX_DIGITS, error));
    return sg_required_order_read(&wanted->required, settings, error);
}

sg_status sg_lift_read(sg_lift_request *request, const sg_settings *settings, sg_error *error) {
    *request = (sg_lift_request){0};
    SG_TRY(sg_setting_require(settings, "operators", error));
    SG_TRY(sg_setting_int(&request->operators, settings, "operators", 3, SG_MAX_OPERATORS, error));
    return sg_required_order_read(&request->required, settings, error);
}
