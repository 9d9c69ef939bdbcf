
#include "cli/report/report.h"

#include <math.h>

static void print_doubts(const sg_tuning *tuning, bool grave) {
    for (int i = 0; i < tuning->doubt_count; i++) {
        if (tuning->doubts[i].is_grave == grave) {
            printf("%s %s\n\n", grave ? "Warning: the figures are not to be believed." : "Note:",
                   tuning->doubts[i].message);
        }
    }
}

/* Rounded down, so that nothing is overstated. */
static double percent(double share) {
    return floor(100 * share + 1e-9);
}

static void print_standing(const char *role, const sg_scheme_standing *standing, double cost,
                           const char *name) {
    if (isnan(standing->cost)) {
        return;
    }
    printf("  %-16s %s%*.*g %9.0f", role, standing->is_measured ? " " : "~", 9,
           standing->is_measured ? 7 : 3, standing->cost, standing->steps);
    if (standing->cost > cost) {
        printf(" %5.0f%%  %s\n", percent(1 - cost / standing->cost), name);
    } else {
        printf(" %6s  %s\n", "", name);
    }
}

static void print_costs(const sg_tuning *tuning) {
    const sg_scheme_standing *result = &tuning->result;
    printf("  %-16s %10s %9s %6s\n", "", "cost", "steps", "saved");
    print_standing("the result", result, result->cost,
                   tuning->is_fitted ? "fitted to this simulator" : sg_standing_label(result).text);
    for (int i = 0; i < tuning->ranking_count && tuning->is_fitted; i++) {
        const sg_scheme_standing *item = &tuning->ranking[i];
        if (item->is_measured && !item->is_published && item->cost < tuning->baseline.cost) {
            print_standing("best in catalog", item, result->cost, sg_standing_label(item).text);
            break;
        }
    }
    if (tuning->baseline.name != NULL) {
        print_standing(tuning->baseline.is_published ? "best published" : "baseline",
                       &tuning->baseline, result->cost, sg_standing_label(&tuning->baseline).text);
    }
    print_standing("Strang", &tuning->strang, result->cost,
                   tuning->strang.is_measured ? "" : "estimated from a shorter run");
    putchar('\n');
}

static void print_reach(const sg_tuning *tuning) {
    const sg_reach *reach = &tuning->reach;
    printf("Its error (%s) is %.2e", sg_error_norm_names[tuning->norm], tuning->result.error);
    if (reach->held_out_cases > 0) {
        printf(" on the held-out case, and at most %.2e on the %d cases that were run",
               reach->worst_error, tuning->cases + reach->held_out_cases);
    }
    printf(".\n");
    if (reach->step_margin > 0) {
        printf("It stays within ten times the tolerance for steps up to %.0f%% larger.\n",
               percent(reach->step_margin));
    } else if (reach->step_margin == 0) {
        printf("It does not stay within ten times the tolerance at the next larger step that was "
               "run.\n");
    }
    for (int line = 0; line < 2 && reach->nearby_count > 1; line++) {
        printf(line == 0 ? "\n  steps" : "  error");
        for (const sg_nearby_run *run = reach->nearby; run < reach->nearby + reach->nearby_count;
             run++) {
            if (line == 0) {
                printf(" %9ld", run->steps);
            } else {
                printf(isfinite(run->error) ? " %9.1e" : "     fails", run->error);
            }
        }
        putchar('\n');
    }
    if (tuning->is_fitted) {
        printf("\nIt is fitted to this system, step size and end time. Nothing was run beyond "
               "them, and\n"
               "on a larger system or a longer run the catalog's best may do better.\n");
    }
    putchar('\n');
}

static void print_advice(const sg_tuning *tuning) {
    const sg_result *best = tuning->results.items;
    printf("Use ");
    cli_print_safely(tuning->directory);
    printf("/best.json with %.0f step%s. It has %d stage%s and %s%s.\n\n", tuning->result.steps,
           tuning->result.steps == 1 ? "" : "s", best->scheme.table.stages,
           best->scheme.table.stages == 1 ? "" : "s",
           sg_order_phrase(&best->scheme.table.structure, best->order).text,
           sg_scheme_has_processor(&best->scheme) ? ", and needs its processor" : "");
    print_costs(tuning);
    print_reach(tuning);
}

static void print_headline(const sg_tuning *tuning) {
    const sg_ratios *ratios = &tuning->ratios;
    const sg_standing_text baseline = sg_standing_label(&tuning->baseline);
    if (isnan(ratios->fitted)) {
        return;
    }
    if (!tuning->is_fitted) {
        printf("%s at equal cost, no scheme of this problem that was run beats %s.\n"
               "That is the result; give it %.0f steps for the cost of %ld.\n\n",
               tuning->is_baseline_best ? "The baseline wins:" : "The catalog wins:",
               sg_standing_label(&tuning->result).text, tuning->result.steps,
               tuning->steps[tuning->step_count - 1]);
        return;
    }
    if (isinf(ratios->held_out)) {
        printf("The tuned scheme fails on the held-out case.\n\n");
        return;
    }
    const bool is_held_out = !isnan(ratios->held_out);
    printf("On %s, the tuned scheme has %.3g times the error of %s at equal cost.\n",
           is_held_out ? "the held-out case" : "the fitted data (none is held out)",
           is_held_out ? ratios->held_out : ratios->fitted, baseline.text);
    if (tuning->equal_error_cost > tuning->result.cost && sg_tuning_is_trusted(tuning)) {
        printf(
            "At equal error it saves %.0f%%: it costs %g, and the baseline was seen to need %g.\n",
            percent(1 - tuning->result.cost / tuning->equal_error_cost), tuning->result.cost,
            tuning->equal_error_cost);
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
    const sg_ratios *ratios = &tuning->ratios;
    if (isnan(ratios->fitted)) {
        return;
    }
    printf("  error over the baseline's\n");
    if (!tuning->is_baseline_best) {
        print_ratio("held-out case", ratios->held_out);
        print_ratio("at half the step", ratios->half_step);
        print_ratio("at twice the step", ratios->double_step);
        print_ratio(tuning->cases > 1 ? "fitted cases" : "fitted case", ratios->fitted);
    } else if (tuning->results.count > 1) {
        print_ratio("best of the problem", tuning->results.items[1].objective);
    }
    print_ratio("untuned optimum", ratios->untuned);
    putchar('\n');
}

static void print_evidence(const sg_tuning *tuning) {
    if (tuning->tolerance > 0) {
        printf("Errors are measured");
    } else {
        printf("The error is %.2e,", tuning->result.error);
    }
    printf(" against %s with %ld steps", tuning->reference, tuning->reference_steps);
    if (isfinite(tuning->reference_error)) {
        printf(" (sure to %.0e)", fmax(tuning->reference_error, tuning->noise));
    }
    printf(".\n%d run%s", tuning->runs, tuning->runs == 1 ? "" : "s");
    if (tuning->runs_kept > tuning->runs) {
        printf(" now, and %d in all", tuning->runs_kept);
    }
    const sg_fit_facts *fit = &tuning->fit;
    if (tuning->tolerance > 0) {
        printf(". The catalog's best are the best of the %d that were run, with each order of\nthe "
               "operators counted",
               tuning->ranking_count);
    } else if (fit->dropped > 0) {
        printf("; %d scheme%s failed and dropped", fit->dropped, fit->dropped == 1 ? "" : "s");
    }
    if (tuning->tolerance == 0 && isfinite(fit->misfit)) {
        printf(fit->misfit < 0.1 ? "; the fit of %d features misses a typical run by %.2g%%"
                                 : "; the fit of %d features misses a typical run by %.0f%%",
               fit->features, 100 * fit->misfit);
    }
    printf(".\n");
}

void cli_tuning_print(const sg_tuning *tuning) {
    const sg_result *best = tuning->results.items;
    print_doubts(tuning, true);
    if (tuning->tolerance > 0) {
        print_advice(tuning);
    } else {
        print_headline(tuning);
        print_ratios(tuning);
    }
    print_doubts(tuning, false);
    print_evidence(tuning);
    if (tuning->tolerance == 0) {
        printf("\nThe result has %s, and is in ",
               sg_order_phrase(&best->scheme.table.structure, best->order).text);
        cli_print_safely(tuning->directory);
        printf("/best.json:");
    }
    putchar('\n');
    cli_result_print_coefficients(best);
}
