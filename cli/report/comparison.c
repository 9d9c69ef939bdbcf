#include "cli/report/comparison.h"

#include <math.h>

static void print_cell(const char *format, int width, double value, const char *otherwise) {
    if (isfinite(value)) {
        printf(format, width, value);
    } else {
        printf("%*s", width, otherwise);
    }
}

void cli_comparison_print(const sg_comparison *comparison, const sg_trial *trials,
                          int trial_count) {
    bool has_rounding = false;
    for (int k = 0; k < trial_count; k++) {
        const sg_trial *trial = &trials[k];
        printf("%s%s (%s), t = %g, %.4g exponentials per unit time\n", k > 0 ? "\n" : "",
               trial->testbed->title, trial->testbed->name, trial->t_end, trial->cost);
        printf("%10s%11s %10s%16s%8s  %s\n", "step", "error", "ratio", "observed order", "exp.",
               "scheme");
        for (int i = 0; i < comparison->scheme_count; i++) {
            const sg_outcome *outcome = &trial->outcomes[i];
            printf("%10.4g", outcome->step);
            print_cell("%*.2e", 11, outcome->error, "blew up");
            putchar(outcome->is_rounding ? '*' : ' ');
            print_cell("%*.3g", 10, outcome->ratio, "-");
            print_cell("%*.2f", 16, outcome->order, "-");
            printf("%8d  %s\n", outcome->exponentials, comparison->schemes[i].name);
            has_rounding |= outcome->is_rounding;
        }
    }
    if (has_rounding) {
        puts("\n* may be rounding alone, so there is no ratio; raise --step or --t-end");
    }
}
