#include "jobs/options/catalog.h"

#include "jobs/options/criteria.h"

const sg_option sg_catalog_options[] = {
    {.name = "order", .letter = 'p', .value = "P", .help = "only schemes of this order"},
    {.name = "operators", .value = "K", .help = "only schemes for so many operators"},
    {.name = "structure",
     .value = "NAME",
     .help = "only schemes made for this",
     .choices = sg_catalog_class_names},
    {.name = "kicks",
     .value = "N",
     .help = "only schemes with so many flows of B and gradients in a step"},
    {.name = "objective",
     .value = "NAME",
     .help = "only schemes that have this measure, with its value and sorted by it",
     .choices = sg_measure_names},
    {.name = "step", .value = "H", .help = "of the objective, as for search"},
    {.name = "sort",
     .value = "KEY",
     .help = "one list of the schemes that have this figure, the best first",
     .choices = sg_catalog_sort_names},
    {0}};

static sg_status read_ranking(sg_catalog_filter *filter, const sg_settings *settings,
                              sg_error *error) {
    filter->has_measure = sg_setting_is_given(settings, "objective");
    filter->sort = (sg_catalog_sort)sg_setting_choice(
        settings, "sort", filter->has_measure ? SG_BY_OBJECTIVE : SG_BY_CLASS);
    if (!filter->has_measure &&
        (filter->sort == SG_BY_OBJECTIVE || sg_setting_is_given(settings, "step"))) {
        return SG_FAIL(error, SG_INVALID, "%s needs --objective NAME, such as energy",
                       filter->sort == SG_BY_OBJECTIVE ? "--sort objective" : "--step");
    }
    return sg_measure_read(&filter->measure, settings, &(sg_structure){0}, error);
}

sg_status sg_catalog_read(sg_catalog_filter *filter, const sg_settings *settings, sg_error *error) {
    *filter = (sg_catalog_filter){
        .class = (sg_catalog_class)sg_setting_choice(settings, "structure", SG_FOR_ANY)};
    SG_TRY(sg_setting_int(&filter->order, settings, "order", 1, SG_MAX_ORDER, error));
    SG_TRY(read_ranking(filter, settings, error));
    SG_TRY(sg_setting_int(&filter->kicks, settings, "kicks", 1, 2 * SG_MAX_STAGES, error));
    return sg_setting_int(&filter->operators, settings, "operators", 2, SG_MAX_OPERATORS, error);
}
