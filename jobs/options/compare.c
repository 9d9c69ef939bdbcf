#include "jobs/options/compare.h"

#include "base/memory.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

const sg_option sg_compare_options[] = {
    {.name = "problem",
     .value = "NAME",
     .help = "hermitian, heisenberg or kepler; may be repeated; default: all that fit",
     .is_repeatable = true},
    {.name = "t-end", .value = "T[,T...]", .help = "where the error is taken; default: 1,100"},
    {.name = "step", .value = "H", .help = "the step size of the first scheme; default: 0.2"},
    {.name = "seed", .value = "N", .help = "of the random matrices; default: 1"},
    {.name = "plot", .value = "FILE.svg", .help = "draw a work-precision diagram"},
    {0}};

static sg_status read_times(sg_comparison *comparison, const char *list, sg_error *error) {
    for (const char *at = list != NULL ? list : "1,100";;) {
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

static sg_status read_testbeds(bool *is_chosen, const sg_settings *settings, sg_error *error) {
    for (int i = 0; i < settings->count; i++) {
        const sg_testbed *testbed = NULL;
        if (strcmp(settings->items[i].option->name, "problem") == 0) {
            SG_TRY(sg_testbed_find(&testbed, settings->items[i].value, error));
        }
        for (int m = 0; m < SG_TESTBEDS; m++) {
            is_chosen[m] |= sg_testbeds[m] == testbed;
        }
    }
    return SG_OK;
}

sg_status sg_compare_read(sg_compare_request *request, const sg_settings *settings,
                          sg_error *error) {
    const char *plot = sg_setting_text(settings, "plot");
    *request = (sg_compare_request){.comparison = {.step = 0.2, .wants_curves = plot != NULL},
                                    .plot = plot};
    long seed = 1;
    SG_TRY(plot != NULL ? check_plot_name(plot, error) : SG_OK);
    SG_TRY(read_times(&request->comparison, sg_setting_text(settings, "t-end"), error));
    SG_TRY(sg_setting_positive(&request->comparison.step, settings, "step", error));
    SG_TRY(sg_setting_long(&seed, settings, "seed", 0, LONG_MAX, error));
    request->comparison.seed = (uint64_t)seed;
    return read_testbeds(request->is_chosen, settings, error);
}
