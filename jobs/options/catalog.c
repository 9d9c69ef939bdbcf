#include "jobs/options/catalog.h"

const sg_option sg_catalog_options[] = {
    {.name = "order", .letter = 'p', .value = "P", .help = "only schemes of this order"},
    {.name = "operators", .value = "K", .help = "only schemes for so many operators"},
    {0}};

sg_status sg_catalog_read(sg_catalog_filter *filter, const sg_settings *settings, sg_error *error) {
    *filter = (sg_catalog_filter){0};
    SG_TRY(sg_setting_int(&filter->order, settings, "order", 1, SG_MAX_ORDER, error));
    return sg_setting_int(&filter->operators, settings, "operators", 2, SG_MAX_OPERATORS, error);
}
