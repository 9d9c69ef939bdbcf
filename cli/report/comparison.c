#include "cli/report/report.h"

#include <math.h>

static void print_cell(const char *format, int width, double value, const char *otherwise) {
    if (isfinite(value)) {
        printf(format, width, value);
    } else {
        printf("%*s", width, otherwise);
    }
}

static const char *step_cost_label(const sg_trial *trial) {
    return trial->kick_cost > 0 ? "kicks" : trial->has_given_costs ? "cost" : "exp.";
}

static void end_row(const sg_comparison *comparison, const sg_trial *trial, int index) {
    const sg_outcome *outcome = &trial->outcomes[index];
    const double cost = trial->kick_cost > 0     ? outcome->kicks
                        : trial->has_given_costs ? outcome->cost
                                                 : outcome->exponentials;
    printf(" %7.4g  %s\n", cost, comparison->schemes[index].name);
}

static void print_errors(const sg_comparison *comparison, const sg_trial *trial) {
    printf("%10s%11s %10s%14s%16s%8s  %s\n", "step", "error", "ratio", "energy error",
           "observed order", step_cost_label(trial), "scheme");
    for (int i = 0; i < comparison->scheme_count; i++) {
        const sg_outcome *outcome = &trial->outcomes[i];
        printf("%10.4g", outcome->step);
        print_cell("%*.2e", 11, outcome->errors.state, "blew up");
        putchar(outcome->is_rounding ? '*' : ' ');
        print_cell("%*.3g", 10, outcome->ratio, "-");
        print_cell("%*.2e", 14, outcome->errors.energy, "-");
        print_cell("%*.2f", 16, outcome->order, "-");
        end_row(comparison, trial, i);
    }
}

static void print_acceptance(const sg_comparison *comparison, const sg_trial *trial) {
    printf("%10s%14s %11s |%10s%12s%10s%7s%8s  %s\n", "step", "energy error", "acceptance",
           "best step", "acceptance", "rate", "gain", step_cost_label(trial), "scheme");
    for (int i = 0; i < comparison->scheme_count; i++) {
        const sg_outcome *outcome = &trial->outcomes[i];
        const double rate = sg_trial_rate(trial, outcome->best);
        printf("%10.4g", outcome->step);
        print_cell("%*.2e", 14, outcome->errors.energy, "blew up");
        printf("%c%11.3f |", outcome->is_rounding ? '*' : ' ', outcome->errors.acceptance);
        print_cell("%*.4g", 10, rate > 0 ? outcome->cost / outcome->best.cost : NAN, "-");
        printf("%12.3f%10.3g", outcome->best.errors.acceptance, rate);
        print_cell("%*.2f", 7, rate / sg_trial_rate(trial, trial->outcomes->best), "-");
        end_row(comparison, trial, i);
    }
    printf("At its best step, a scheme has the highest rate: accepted trajectories for each %s.\n",
           trial->kick_cost > 0 ? "kick" : "unit of cost");
}

static void print_trial(const sg_comparison *comparison, const sg_trial *trial) {
    printf("%s (%s), t = %g, %.4g %s per unit time\n", trial->testbed->title, trial->testbed->name,
           trial->t_end, sg_trial_in_unit(trial, trial->cost), sg_trial_unit(trial));
    (sg_trial_is_monte_carlo(trial) ? print_acceptance : print_errors)(comparison, trial);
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
