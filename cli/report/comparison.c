#include "cli/report/report.h"

#include <math.h>

static void print_cell(const char *format, int width, double value, const char *otherwise) {
    if (isfinite(value)) {
        printf(format, width, value);
    } else {
        printf("%*s", width, otherwise);
    }
}

static void print_trial(const sg_comparison *comparison, const sg_trial *trial) {
    const bool has_kicks = sg_trial_has_kicks(trial);
    printf("%s (%s), t = %g, %.4g %s per unit time\n", trial->testbed->title, trial->testbed->name,
           trial->t_end, sg_trial_in_unit(trial, trial->cost), sg_trial_unit(trial));
    printf("%10s%11s %10s%14s%16s%8s  %s\n", "step", "error", "ratio", "energy error",
           "observed order", has_kicks ? "kicks" : "exp.", "scheme");
    for (int i = 0; i < comparison->scheme_count; i++) {
        const sg_outcome *outcome = &trial->outcomes[i];
        printf("%10.4g", outcome->step);
        print_cell("%*.2e", 11, outcome->errors.state, "blew up");
        putchar(outcome->is_rounding ? '*' : ' ');
        print_cell("%*.3g", 10, outcome->ratio, "-");
        print_cell("%*.2e", 14, outcome->errors.energy, "-");
        print_cell("%*.2f", 16, outcome->order, "-");
        printf("%8d  %s\n", has_kicks ? outcome->kicks : outcome->exponentials,
               comparison->schemes[i].name);
    }
}

static void print_processors(const sg_comparison *comparison, const sg_trial *trial) {
    const char *gap = "\n";
    for (int i = 0; i < comparison->scheme_count; i++) {
        const int exponentials = trial->outcomes[i].processor_exponentials;
        if (exponentials > 0) {
            printf("%snot in the cost: the processor of %s, %d exponentials at the start and at "
                   "each output\n",
                   gap, comparison->schemes[i].name, exponentials);
            gap = "";
        }
    }
}

void cli_comparison_print(const sg_comparison *comparison, const sg_trial *trials,
                          int trial_count) {
    bool has_rounding = false;
    for (int k = 0; k < trial_count; k++) {
        if (k > 0) {
            putchar('\n');
        }
        print_trial(comparison, &trials[k]);
        for (int i = 0; i < comparison->scheme_count; i++) {
            has_rounding |= trials[k].outcomes[i].is_rounding;
        }
    }
    if (trial_count > 0) {
        print_processors(comparison, trials);
    }
    if (has_rounding) {
        puts("\n* may be rounding alone, so there is no ratio; raise --step or --t-end");
    }
}
