
#include "cli/report/report.h"

#include <math.h>

static void print_doubts(const sg_tuning *tuning, bool grave) {
    for (int i = 0; i < tuning->doubt_count; i++) {
        if (tuning->doubts[i].is_grave == grave) {
            printf("%s %s\n\n", grave ? "Warning: the fit is not to be believed." : "Note:",
                   tuning->doubts[i].message);
        }
    }
}

static void print_headline(const sg_tuning *tuning) {
    const sg_validation *validation = &tuning->validation;
    if (validation->is_baseline_best) {
        printf(
            "The baseline wins: at equal cost, no scheme of this problem that was run beats %s.\n"
            "That is the result; give it %.0f steps for the cost of %ld.\n\n",
            tuning->baseline, validation->baseline_steps, tuning->steps[tuning->step_count - 1]);
        return;
    }
    if (isinf(validation->held_out_ratio)) {
        printf("The tuned scheme fails on the held-out case.\n\n");
        return;
    }
    const bool is_held_out = !isnan(validation->held_out_ratio);
    printf("On %s, the tuned scheme has %.3g times the error of %s at equal cost.\n",
           is_held_out ? "the held-out case" : "the fitted data (none is held out)",
           is_held_out ? validation->held_out_ratio : validation->ratio, tuning->baseline);
    if (validation->work_ratio > 1 && sg_tuning_is_trusted(tuning)) {
        printf(
            "At equal error it saves %.0f%% of the steps: the baseline needs %.2f times as many.\n",
            100 * (1 - 1 / validation->work_ratio), validation->work_ratio);
    }
    putchar('\n');
}

static void print_ratio(const char *label, double ratio) {
    if (isfinite(ratio)) {
        printf("  %-22s %9.3g\n", label, ratio);
    } else {
        printf("  %-22s %9s\n", label, isnan(ratio) ? "unknown" : "fails");
    }
}

static void print_ratios(const sg_tuning *tuning) {
    const sg_validation *validation = &tuning->validation;
    printf("  error over the baseline's\n");
    if (!validation->is_baseline_best) {
        print_ratio("held-out case", validation->held_out_ratio);
        print_ratio("at half the step", validation->half_step_ratio);
        print_ratio("at twice the step", validation->double_step_ratio);
        print_ratio(validation->cases > 1 ? "fitted cases" : "fitted case", validation->ratio);
    } else if (tuning->results.count > 1) {
        print_ratio("best of the problem", tuning->results.items[1].objective);
    }
    print_ratio("untuned optimum", validation->untuned_ratio);
    putchar('\n');
}

static void print_evidence(const sg_tuning *tuning) {
    printf("The error is %.2e, against %s with %ld steps", tuning->validation.error,
           tuning->reference, tuning->reference_steps);
    if (isfinite(tuning->reference_error)) {
        printf(" (sure to %.0e)", tuning->reference_error);
    }
    printf(".\n%d run%s", tuning->runs, tuning->runs == 1 ? "" : "s");
    if (tuning->runs_kept > tuning->runs) {
        printf(" now, and %d in all", tuning->runs_kept);
    }
    if (tuning->dropped > 0) {
        printf("; %d scheme%s failed and dropped", tuning->dropped,
               tuning->dropped == 1 ? "" : "s");
    }
    if (isfinite(tuning->misfit)) {
        printf("; the fit of %d features misses a typical run by %.2g%%", tuning->features,
               100 * fmin(tuning->misfit, 0.99));
    }
    printf(".\n");
}

void cli_tuning_print(const sg_tuning *tuning) {
    print_doubts(tuning, true);
    print_headline(tuning);
    print_ratios(tuning);
    print_doubts(tuning, false);
    print_evidence(tuning);
    const sg_result *best = tuning->results.items;
    printf("\nThe result has %s, and is in ",
           sg_order_phrase(&best->scheme.table.structure, best->order).text);
    cli_print_safely(tuning->directory);
    printf("/best.json:\n");
    cli_result_print_coefficients(best);
}
