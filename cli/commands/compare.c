#include "base/file.h"
#include "base/memory.h"
#include "base/plain_text.h"
#include "base/options.h"
#include "cli/report/comparison.h"
#include "cli/report/json.h"
#include "jobs/load.h"
#include "runtime/compare/plot.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { NAME_LIMIT = 60 };

static const cli_option options[] = {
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

/* A scheme goes by its argument where it has no name, or shares it with another. */
static sg_status load_schemes(sg_scheme *schemes, const cli_arguments *arguments, sg_error *error) {
    const int count = arguments->operand_count;
    char *names[SG_MAX_COMPARED];
    for (int i = 0; i < count; i++) {
        SG_TRY(cli_scheme_load(&schemes[i], arguments->operands[i], error));
    }
    for (int i = 0; i < count; i++) {
        const char *name = schemes[i].name;
        for (int j = 0; j < count && name != NULL; j++) {
            if (j != i && schemes[j].name != NULL && strcmp(name, schemes[j].name) == 0) {
                name = NULL;
            }
        }
        names[i] = sg_plain_text(name != NULL ? name : arguments->operands[i], NAME_LIMIT);
    }
    for (int i = 0; i < count; i++) {
        sg_free(schemes[i].name);
        schemes[i].name = names[i];
    }
    return SG_OK;
}

static sg_status choose_testbeds(bool *chosen, const sg_comparison *comparison,
                                 const cli_arguments *arguments, sg_error *error) {
    for (int i = 0; i < arguments->setting_count; i++) {
        const cli_setting *setting = &arguments->settings[i];
        const sg_testbed *testbed = NULL;
        if (strcmp(setting->option->name, "problem") == 0) {
            SG_TRY(sg_testbed_find(&testbed, setting->value, error));
            if (sg_testbed_check(testbed, comparison, error) != SG_OK) {
                return SG_FAIL(error, SG_INVALID, "%s; choose another --problem", error->message);
            }
        }
        for (int m = 0; m < SG_TESTBEDS; m++) {
            chosen[m] |= sg_testbeds[m] == testbed;
        }
    }
    for (int m = 0; m < SG_TESTBEDS && !cli_has(arguments, "problem"); m++) {
        sg_error reason;
        chosen[m] = sg_testbed_check(sg_testbeds[m], comparison, &reason) == SG_OK;
        if (!chosen[m]) {
            fprintf(stderr, "left out: %s\n", reason.message);
        }
    }
    return SG_OK;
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

static sg_status compare(sg_scheme *schemes, sg_trial *trials, const cli_arguments *arguments,
                         sg_error *error) {
    const char *plot = cli_value(arguments, "plot");
    sg_comparison comparison = {.schemes = schemes,
                                .scheme_count = arguments->operand_count,
                                .step = 0.2,
                                .wants_curves = plot != NULL};
    long seed = 1;
    bool chosen[SG_TESTBEDS] = {0};
    SG_TRY(plot != NULL ? check_plot_name(plot, error) : SG_OK);
    SG_TRY(read_times(&comparison, cli_value(arguments, "t-end"), error));
    SG_TRY(cli_positive(&comparison.step, arguments, "step", error));
    SG_TRY(cli_long(&seed, arguments, "seed", 0, LONG_MAX, error));
    comparison.seed = (uint64_t)seed;
    SG_TRY(load_schemes(schemes, arguments, error));
    SG_TRY(sg_comparison_check(&comparison, error));
    SG_TRY(choose_testbeds(chosen, &comparison, arguments, error));

    int trial_count = 0;
    for (int m = 0; m < SG_TESTBEDS; m++) {
        if (chosen[m]) {
            sg_comparison_run(trials + trial_count, &comparison, sg_testbeds[m]);
            trial_count += comparison.time_count;
        }
    }
    if (cli_has(arguments, "json")) {
        cli_print_json(cli_comparison_json(&comparison, trials, trial_count));
    } else {
        cli_comparison_print(&comparison, trials, trial_count);
    }
    if (plot == NULL) {
        return SG_OK;
    }
    sg_text svg = {0};
    sg_comparison_plot(&svg, &comparison, trials, trial_count);
    const sg_status status = sg_file_write(plot, &svg, error);
    sg_text_clear(&svg);
    return status;
}

static sg_status run(const cli_arguments *arguments, sg_error *error) {
    if (arguments->operand_count > SG_MAX_COMPARED) {
        return SG_FAIL(error, SG_INVALID, "compare at most %d schemes at a time", SG_MAX_COMPARED);
    }
    sg_scheme schemes[SG_MAX_COMPARED] = {{0}};
    sg_trial *trials = SG_NEW(sg_trial, SG_TESTBEDS * SG_MAX_TIMES);
    const sg_status status = compare(schemes, trials, arguments, error);
    sg_free(trials);
    for (int i = 0; i < arguments->operand_count; i++) {
        sg_scheme_clear(&schemes[i]);
    }
    return status;
}

const cli_command cli_compare_command = {
    .name = "compare",
    .usage = "SCHEME... [--problem NAME] [--t-end T] [--plot FILE.svg]",
    .summary = "run schemes on built-in problems, and compare their errors at equal cost",
    .description =
        "The problems are random Hermitian matrices, a Heisenberg spin chain and a Kepler orbit. "
        "The first scheme takes steps of size H, and each other one the step size at which it "
        "spends as many exponentials per unit time. `ratio` is the error over that of the first "
        "scheme; `exp.` counts the exponentials of a step, merged where steps meet.",
    .example = "splitgen compare blanes-moan-4 yoshida-4 blanes-moan-6 --plot work.svg",
    .options = {options, cli_json_options},
    .min_operands = 1,
    .max_operands = CLI_ANY_NUMBER,
    .run = run};
