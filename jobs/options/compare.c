#include "jobs/options/compare.h"

#include "base/memory.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

const sg_option sg_compare_options[] = {
    {.name = "problem",
     .value = "NAME",
     .help = "hermitian, heisenberg, kepler, pendulum, henon-heiles, toda, schroedinger, "
             "perturbed-kepler, or all of these that fit; for hybrid Monte Carlo, hmc or "
             "hmc-gaussian; may be repeated; default: the first three, or those "
             "with the schemes' structure",
     .is_repeatable = true},
    {.name = "t-end", .value = "T[,T...]", .help = "the end times; default: the problem's own"},
    {.name = "step",
     .value = "H",
     .help = "the step size of the first scheme; default: 0.2 on the first three problems"},
    {.name = "kicks",
     .value = "N",
     .help = "in place of --step: the kicks per unit time; default: the problem's own"},
    {.name = "seed", .value = "N", .help = "of the random matrices and starts; default: 1"},
    {.name = "plot", .value = "FILE.svg", .help = "draw a work-precision diagram"},
    {0}};

static sg_status read_times(sg_comparison *comparison, const char *list, sg_error *error) {
    for (const char *at = list;;) {
        char *end;
        const double t_end = strtod(at, &end);
        if (end == at || (*end != ',' && *end != '\0') || comparison->time_count == SG_MAX_TIMES) {
            return SG_FAIL(error, SG_INVALID, "--t-end takes up to %d numbers, such as 1,100",
                           SG_MAX_TIMES);
        }
        comparison->times[comparison->time_count++] = t_end;
        if (*end == '\0') {
            return SG_OK;
        }
        at = end + 1;
    }
}

static sg_status check_plot_name(const char *plot, sg_error *error) {
    static const char *const other_formats[] = {".png", ".pdf", ".eps", ".jpg", ".jpeg"};
    if (strcmp(plot, "-") == 0) {
        return SG_FAIL(error, SG_INVALID, "--plot needs a file: standard output holds the table");
    }
    const char *ending = strrchr(plot, '.');
    for (int i = 0; ending != NULL && i < SG_COUNT(other_formats); i++) {
        if (strcasecmp(ending, other_formats[i]) == 0) {
            return SG_FAIL(error, SG_INVALID, "--plot draws SVG, not %s; end the name in .svg",
                           ending + 1);
        }
    }
    return SG_OK;
}

static sg_status read_testbed(sg_compare_request *request, const char *name, sg_error *error) {
    if (strcasecmp(name, "all") == 0) {
        request->wants_all = true;
        return SG_OK;
    }
    const sg_testbed *testbed;
    SG_TRY(sg_testbed_find(&testbed, name, error));
    for (int m = 0; m < SG_TESTBEDS; m++) {
        request->is_chosen[m] |= sg_testbeds[m] == testbed;
    }
    return SG_OK;
}

static sg_status read_cost(sg_comparison *comparison, const sg_settings *settings,
                           sg_error *error) {
    if (sg_setting_is_given(settings, "step") && sg_setting_is_given(settings, "kicks")) {
        return SG_FAIL(error, SG_INVALID, "--step and --kicks both set the cost; give one of them");
    }
    SG_TRY(sg_cost_list_read(&comparison->costs, settings, error));
    SG_TRY(sg_setting_positive(&comparison->step, settings, "step", error));
    return sg_setting_positive(&comparison->kicks, settings, "kicks", error);
}

sg_status sg_compare_read(sg_compare_request *request, const sg_settings *settings,
                          sg_error *error) {
    const char *plot = sg_setting_text(settings, "plot");
    *request = (sg_compare_request){.comparison = {.wants_curves = plot != NULL}, .plot = plot};
    const char *times = sg_setting_text(settings, "t-end");
    long seed = 1;
    SG_TRY(plot != NULL ? check_plot_name(plot, error) : SG_OK);
    SG_TRY(times != NULL ? read_times(&request->comparison, times, error) : SG_OK);
    SG_TRY(read_cost(&request->comparison, settings, error));
    SG_TRY(sg_setting_long(&seed, settings, "seed", 0, LONG_MAX, error));
    request->comparison.seed = (uint64_t)seed;
    for (int i = 0; i < settings->count; i++) {
        const sg_setting *item = &settings->items[i];
        if (strcmp(item->option->name, "problem") == 0) {
            SG_TRY(read_testbed(request, item->value, error));
        }
    }
    return SG_OK;
}
