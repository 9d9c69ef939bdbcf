#include "cli/report/report.h"
#include "jobs/reports/reports.h"
#include "scheme/cost.h"

#include <inttypes.h>
#include <math.h>

static void print_rows(const sg_table *table) {
    const bool is_real = sg_table_is_real(table);
    printf("  stage");
    for (int row = 0; row < table->operators; row++) {
        printf("%*c", is_real ? 22 : 35, 'a' + row);
    }
    const sg_frame frame = sg_table_frame(table);
    printf("%*s", frame.has_gradient ? (is_real ? 22 : 35) : 0,
           frame.has_gradient ? "gradient" : "");
    for (int place = 0; place < sg_frame_entries(frame); place++) {
        if (place % sg_frame_letters(frame) == 0) {
            printf("\n  %5d", place / sg_frame_letters(frame) + 1);
        }
        const sg_number *step = &table->coefficients[sg_frame_entry(frame, place)];
        if (is_real) {
            printf("%22.16f", sg_number_re(step));
        } else {
            printf("%18.13f%+.13fi", sg_number_re(step), sg_number_im(step));
        }
    }
    putchar('\n');
}

void cli_result_print_coefficients(const sg_result *result) {
    print_rows(sg_result_table(result));
    if (sg_scheme_has_processor(&result->scheme)) {
        const sg_table processor = sg_table_view(&result->scheme.processor, SG_ANY_OPERATORS);
        puts("\nIts processor, applied once before the first step and undone for output:");
        print_rows(&processor);
    }
}

const char *cli_result_measure_name(const sg_result *result) {
    const sg_measure_kind kind = sg_structure_measure(&sg_result_table(result)->structure);
    return kind == SG_LEM ? "LEM" : sg_measure_names[kind];
}

void cli_result_print_assumption(const sg_result *result) {
    const sg_structure *structure = &sg_result_table(result)->structure;
    const sg_traits traits = sg_structure_traits(structure);
    if (traits.assumption != NULL) {
        printf("Orders are%s: they hold where %s.\n",
               traits.has_order_list ? " the last entries of generalized orders"
                                     : traits.order_suffix,
               traits.assumption);
    }
    if (traits.prefix.adjective != NULL) {
        printf("Orders and errors are %s ones: they hold with the processor.\n",
               traits.prefix.adjective);
    }
}

/* If k independent islands found the best, one that is as easy to find was missed with a chance of
 * about exp(-k). A basin can be narrower than that, so this is no proof. */
static void print_confidence(const sg_results *results) {
    if (results->measure.kind == SG_ENERGY && results->items[0].objective < 1e-20) {
        printf("\nThe best objective is negligible, and the search seeks no lower one. Raise "
               "--step, or lower -s.\n");
        return;
    }
    if (results->items[0].objective == 0) {
        printf(
            "\nThe best objective is zero. Such schemes are ranked by the size of their steps.\n");
        return;
    }
    const int64_t finders = results->items[0].islands;
    if (results->has_given_start) {
        printf("\n%" PRId64 " of %" PRId64 " islands found the best. Islands that begin at the "
               "scheme of --from are not independent, so only a search without it can tell whether "
               "a better one lies elsewhere.\n",
               finders, results->islands);
        return;
    }
    printf("\n%" PRId64 " of %" PRId64 " independent islands found the best: %s.\n", finders,
           results->islands,
           finders >= 10  ? "a better one is unlikely"
           : finders >= 3 ? "it is probably the best"
                          : "a longer search may well find a better one");
}

static void print_table(const sg_results *results) {
    printf("%s: %d distinct scheme%s in %" PRId64 " starts\n", results->title, results->distinct,
           results->distinct == 1 ? "" : "s", results->starts);
    if (results->count == 0) {
        return;
    }
    cli_result_print_assumption(results->items);
    const bool is_energy = results->measure.kind == SG_ENERGY;
    printf("\n   #  order     objective  %12s  %10s  largest step     hits\n",
           cli_result_measure_name(results->items), is_energy ? "stable to" : "next term");
    for (int i = 0; i < results->count; i++) {
        const sg_result *result = &results->items[i];
        const double figure = is_energy ? result->stability_limit : result->next_term;
        char shown[16] = "-";
        if (isfinite(figure)) {
            snprintf(shown, sizeof shown, "%.4g", figure);
        }
        printf("%4d  %5d  %#12.6g  %#12.6g  %10s  %12.3f  %7" PRId64 "\n", i + 1, result->order,
               result->objective, result->lem, shown, result->largest_step, result->hits);
    }
    print_confidence(results);
    printf("\nThe best%s:\n",
           results->items[0].scheme.pair_kind != SG_PAIR_NONE ? " associated scheme" : "");
    cli_result_print_coefficients(&results->items[0]);
}

void cli_results_print(const sg_results *results, bool is_json) {
    if (is_json) {
        cli_print_json(sg_results_to_json(results));
    } else {
        print_table(results);
    }
    fflush(stdout);
    if (results->caveat.message[0] != '\0') {
        fprintf(stderr, "%s\n", results->caveat.message);
    }
}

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
    const bool is_energy = item->results.measure.kind == SG_ENERGY;
    printf("  %5d  %10d  %#12.6g  %#12.6g", best->order,
           is_energy ? sg_table_kicks(&best->scheme.table) : sg_result_cost(best), best->objective,
           best->lem);
    if (is_energy) {
        printf("  %10.4g", best->stability_limit);
    } else if (!is_pair(best) && isfinite(sg_sweep_efficiency(item))) {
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
    const bool is_energy = best != NULL && best->results.measure.kind == SG_ENERGY;
    printf("case          order  %10s     objective  %12s%s  largest step\n",
           has_pairs ? "extra cost" : "cost",
           best != NULL ? cli_result_measure_name(best->results.items) : "LEM",
           has_pairs   ? ""
           : is_energy ? "   stable to"
                       : "  efficiency");
    for (int i = 0; i < sweep->count; i++) {
        print_case(&sweep->cases[i]);
    }
    printf("\nCost counts %s.\nEach case is a campaign: %s/CASE is its best scheme.\n",
           has_pairs   ? "exponentials beyond the given scheme's"
           : is_energy ? "kicks and gradients. All cases take the same step, so the cheapest "
                         "whose\nobjective is small enough does the least work"
                       : "exponentials. Within one order, the highest efficiency has the "
                         "least\nerror for the work",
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
