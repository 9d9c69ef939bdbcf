#include "cli/report/sweep.h"

#include "cli/report/json.h"
#include "cli/report/results.h"
#include "cli/report/safe_text.h"

#include <math.h>

static const cli_result *best_of(const cli_sweep_case *item) {
    return item->results.count > 0 ? item->results.items : NULL;
}

static bool is_pair(const cli_result *result) {
    return result->scheme.pair_kind != SG_PAIR_NONE;
}

/* At equal cost, the global error of schemes of one order goes as cycles^order * error. A Strang
 * step is one cycle. */
static double efficiency_of(const cli_sweep_case *item) {
    const cli_result *result = best_of(item);
    const double cycles = cli_result_cost(result) / (2.0 * (result->scheme.table.operators - 1));
    return result->order > item->order ? INFINITY
                                       : 1 / (pow(cycles, item->order) * result->objective);
}

static json_t *case_json(const cli_sweep *sweep, const cli_sweep_case *item) {
    json_t *object =
        json_pack("{s:i, s:i, s:o*, s:I, s:s*}", "order", item->order, "stages", item->stages,
                  "directory", json_sprintf("%s/%s", sweep->directory, item->name), "starts",
                  (json_int_t)item->results.starts, "remark", item->remark);
    const cli_result *best = best_of(item);
    if (best != NULL) {
        json_object_set_new(object, is_pair(best) ? "extra_cost" : "cost",
                            json_integer(cli_result_cost(best)));
        json_object_set_new(object, "objective", json_real(best->objective));
        json_object_set_new(object, "lem", json_real(best->lem));
        if (!is_pair(best) && isfinite(efficiency_of(item))) {
            json_object_set_new(object, "efficiency", json_real(efficiency_of(item)));
        }
    }
    return object;
}

static void print_json(const cli_sweep *sweep) {
    json_t *cases = json_array();
    json_t *schemes = json_array();
    json_int_t starts = 0;
    for (int i = 0; i < sweep->count; i++) {
        const cli_result *best = best_of(&sweep->cases[i]);
        json_array_append_new(cases, case_json(sweep, &sweep->cases[i]));
        starts += sweep->cases[i].results.starts;
        size_t place = 0;
        for (int earlier = 0; best != NULL && earlier < i; earlier++) {
            const cli_result *other = best_of(&sweep->cases[earlier]);
            place += other != NULL && !cli_result_is_better(best, other);
        }
        if (best != NULL) {
            json_array_insert_new(schemes, place, cli_result_json(best));
        }
    }
    cli_print_json(
        json_pack("{s:I, s:o, s:o}", "starts", starts, "cases", cases, "schemes", schemes));
}

static void print_case(const cli_sweep_case *item) {
    const cli_result *best = best_of(item);
    printf("%-12s", item->name);
    if (best == NULL) {
        printf("  ");
        cli_print_safely(item->remark);
        putchar('\n');
        return;
    }
    printf("  %5d  %10d  %#12.6g  %#12.6g", best->order, cli_result_cost(best), best->objective,
           best->lem);
    if (!is_pair(best) && isfinite(efficiency_of(item))) {
        printf("  %#10.4g", efficiency_of(item));
    } else if (!is_pair(best)) {
        printf("  %10s", "-");
    }
    printf("  %12.3f\n", best->largest_step);
}

void cli_sweep_print(const cli_sweep *sweep) {
    if (sweep->driver->effort.is_json) {
        print_json(sweep);
        return;
    }
    const bool has_pairs = cli_has(sweep->driver->arguments, "kind");
    printf("case          order  %10s     objective           LEM%s  largest step\n",
           has_pairs ? "extra cost" : "cost", has_pairs ? "" : "  efficiency");
    for (int i = 0; i < sweep->count; i++) {
        print_case(&sweep->cases[i]);
    }
    printf("\nCost counts exponentials%s.\nEach case is a campaign: %s/CASE is its best scheme.\n",
           has_pairs
               ? " beyond the given scheme's"
               : ". Within one order, the highest efficiency has the least\nerror for the work",
           sweep->directory);
}
