#include "jobs/options/cost.h"

#include <stdlib.h>

static const double least_cost = 1e-9;
static const double most_cost = 1e9;

const sg_option sg_cost_options[] = {
    {.name = "cost",
     .value = "LIST",
     .help = "of one flow of each operator, such as 0,1 if only B counts; default: all 1, and 0,1 "
             "for a drift and a kick"},
    {0}};

sg_status sg_cost_list_read(sg_cost_list *list, const sg_settings *settings, sg_error *error) {
    *list = (sg_cost_list){0};
    const char *text = sg_setting_text(settings, "cost");
    double sum = 0;
    for (const char *at = text; at != NULL;) {
        char *end;
        const double cost = strtod(at, &end);
        if (end == at || (*end != ',' && *end != '\0') || list->count == SG_MAX_OPERATORS) {
            return SG_FAIL(error, SG_INVALID,
                           "--cost takes one number for each operator, such as 0,1; not '%.60s'",
                           text);
        }
        if (cost != 0 && !(cost >= least_cost && cost <= most_cost)) {
            return SG_FAIL(error, SG_INVALID, "--cost: a cost is 0, or from %g to %g; not %g",
                           least_cost, most_cost, cost);
        }
        list->costs.of[list->count++] = cost;
        sum += cost;
        at = *end == ',' ? end + 1 : NULL;
    }
    if (text != NULL && sum == 0) {
        return SG_FAIL(error, SG_INVALID, "--cost: at least one operator must cost more than 0");
    }
    return SG_OK;
}
