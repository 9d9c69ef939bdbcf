#include "cli/report/sweep.h"

#include "cli/report/json.h"
#include "cli/report/results.h"
#include "cli/report/safe_text.h"
#include "jobs/reports/reports.h"

#include <math.h>

static bool is_pair(const sg_result *result) {
    return result->scheme.pair_kind != SG_PAIR_NONE;
}

static void print_case(const sg_sweep_case *item) {
    const sg_result *best = item->results.items;
    printf("%-12s", item->name);
    if (item->results.count == 0) {
        printf("  ");
        cli_print_safely(item->remark);
        putchar('\n');
        return;
    }
    printf("  %5d  %10d  %#12.6g  %#12.6g", best->order, sg_result_cost(best), best->objective,
           best->lem);
    if (!is_pair(best) && isfinite(sg_sweep_efficiency(item))) {
        printf("  %#10.4g", sg_sweep_efficiency(item));
    } else if (!is_pair(best)) {
        printf("  %10s", "-");
    }
    printf("  %12.3f\n", best->largest_step);
}

static void print_sweep(const sg_sweep *sweep) {
    const bool has_pairs = sweep->is_of_pairs;
    const sg_sweep_case *best = sg_sweep_best(sweep);
    if (best != NULL) {
        cli_result_print_assumption(best->results.items);
    }
    printf("case          order  %10s     objective  %12s%s  largest step\n",
           has_pairs ? "extra cost" : "cost",
           best != NULL ? cli_result_measure_name(best->results.items) : "LEM",
           has_pairs ? "" : "  efficiency");
    for (int i = 0; i < sweep->count; i++) {
        print_case(&sweep->cases[i]);
    }
    printf("\nCost counts exponentials%s.\nEach case is a campaign: %s/CASE is its best scheme.\n",
           has_pairs
               ? " beyond the given scheme's"
               : ". Within one order, the highest efficiency has the least\nerror for the work",
           sweep->directory);
}

static void print_results(const sg_results *results, bool is_json) {
    const sg_result *best = results->count > 0 ? results->items : NULL;
    if (!is_json && best != NULL && best->scheme.pair_kind == SG_PAIR_ADJOINT) {
        printf("The adjoint, of %s and %s %.6g:\n",
               sg_order_phrase(&best->scheme.pair.structure, best->order).text,
               cli_result_measure_name(best), best->lem);
        cli_result_print_coefficients(best);
    } else if (best != NULL || (is_json && results->title != NULL)) {
        cli_results_print(results, is_json);
    }
}

void cli_search_print(const sg_search_outcome *outcome, sg_status status, bool is_json) {
    const sg_sweep *sweep = &outcome->sweep;
    if (!sweep->is_complete) {
        print_results(&outcome->results, is_json);
    } else if (is_json) {
        cli_print_json(sg_search_outcome_to_json(outcome));
    } else {
        print_sweep(sweep);
    }
    fflush(stdout);
    if (status == SG_OK && sweep->is_of_pairs) {
        fprintf(stderr, "The best of the cheapest is %s.\n", sg_sweep_best(sweep)->name);
    }
    if (status == SG_OK && (sweep->is_of_pairs || !sweep->is_complete)) {
        fprintf(stderr, "Wrote %s/best.json.\n", outcome->directory);
    }
}
