#include "jobs/options/catalog.h"

const sg_option sg_catalog_options[] = {
    {.name = "order", .letter = 'p', .value = "P", .help = "only schemes of this order"},
    {.name = "operators", .value = "K", .help = "only schemes for so many operators"},
    {.name = "structure",
     .value = "NAME",
     .help = "only schemes made for this",
     .choices = sg_catalog_class_names},
    {0}};

sg_status sg_catalog_read(sg_catalog_filter *filter, const sg_settings *settings, sg_error *error) {
    *filter = (sg_catalog_filter){
        .class = (sg_catalog_class)sg_setting_choice(settings, "structure", SG_FOR_ANY)};
    SG_TRY(sg_setting_int(&filter->order, settings, "order", 1, SG_MAX_ORDER, error));
    return sg_setting_int(&filter->operators, settings, "operators", 2, SG_MAX_OPERATORS, error);
}
