#include "cli/report/comparison.h"

#include "cli/report/json.h"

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
    for (const sg_trial *trial = trials; trial < trials + trial_count; trial++) {
        printf("%s%s (%s), t = %g, %.4g exponentials per unit time\n", trial > trials ? "\n" : "",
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

static json_t *outcome_json(const sg_outcome *outcome, const char *name, bool has_curve) {
    json_t *object =
        json_pack("{ss si sf so so so sb}", "name", name, "exponentials", outcome->exponentials,
                  "step", outcome->step, "error", cli_json_figure(outcome->error), "ratio",
                  cli_json_figure(outcome->ratio), "observed_order",
                  cli_json_figure(outcome->order), "rounding", outcome->is_rounding);
    if (has_curve) {
        json_t *curve = json_array();
        for (int i = 0; i < outcome->curve_count; i++) {
            json_array_append_new(curve, json_pack("{sf sf}", "cost", outcome->curve[i].cost,
                                                   "error", outcome->curve[i].error));
        }
        json_object_set_new(object, "curve", curve);
    }
    return object;
}

json_t *cli_comparison_json(const sg_comparison *comparison, const sg_trial *trials,
                            int trial_count) {
    json_t *results = json_array();
    for (const sg_trial *trial = trials; trial < trials + trial_count; trial++) {
        json_t *schemes = json_array();
        for (int i = 0; i < comparison->scheme_count; i++) {
            json_array_append_new(schemes,
                                  outcome_json(&trial->outcomes[i], comparison->schemes[i].name,
                                               comparison->wants_curves));
        }
        json_array_append_new(results,
                              json_pack("{ss sf sf so}", "problem", trial->testbed->name, "t_end",
                                        trial->t_end, "cost", trial->cost, "schemes", schemes));
    }
    return json_pack("{sI so}", "seed", (json_int_t)comparison->seed, "results", results);
}
