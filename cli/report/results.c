#include "cli/report/results.h"

#include "base/file.h"
#include "base/memory.h"
#include "cli/report/json.h"
#include "scheme/analysis/order.h"
#include "scheme/scheme_json.h"

#include <inttypes.h>
#include <math.h>

/* As in `check`, the figures beside a table's rows are that table's. */
static json_t *scheme_json(const cli_result *result) {
    json_t *object = sg_scheme_to_json(&result->scheme);
    json_t *pair = json_object_get(object, "pair");
    if (pair != NULL) {
        json_object_set_new(object, "lem",
                            cli_json_figure(sg_table_order(&result->scheme.table, 0).lem));
        json_object_set_new(pair, "objective", cli_json_figure(result->objective));
    }
    json_object_set_new(pair != NULL ? pair : object, "lem", cli_json_figure(result->lem));
    json_object_set_new(object, "objective", cli_json_figure(result->objective));
    return object;
}

json_t *cli_result_json(const cli_result *result) {
    json_t *object = scheme_json(result);
    json_t *pair = json_object_get(object, "pair");
    json_t *searched = pair != NULL ? pair : object;
    json_object_set_new(searched, "next_term", cli_json_figure(result->next_term));
    json_object_set_new(searched, "largest_step", cli_json_figure(result->largest_step));
    json_object_set_new(object, "hits", json_integer(result->hits));
    json_object_set_new(object, "islands", json_integer(result->islands));
    return object;
}

static json_t *results_json(const cli_results *results) {
    json_t *schemes = json_array();
    for (int i = 0; i < results->count; i++) {
        json_array_append_new(schemes, cli_result_json(&results->items[i]));
    }
    return json_pack("{s:s, s:I, s:I, s:i, s:o}", "problem", results->title, "starts",
                     (json_int_t)results->starts, "islands", (json_int_t)results->islands,
                     "distinct", results->distinct, "schemes", schemes);
}

sg_status cli_result_write_best(const char *directory, const cli_result *result, sg_error *error) {
    json_t *object = scheme_json(result);
    sg_text content = {0};
    sg_json_format(&content, object);
    char *path = sg_format("%s/best.json", directory);
    const sg_status status = sg_file_write(path, &content, error);
    sg_free(path);
    sg_text_clear(&content);
    json_decref(object);
    return status;
}

void cli_result_print_coefficients(const cli_result *result) {
    const sg_table *table = cli_result_table(result);
    const bool is_real = sg_table_is_real(table);
    printf("  stage");
    for (int row = 0; row < table->operators; row++) {
        printf("%*c", is_real ? 22 : 35, 'a' + row);
    }
    for (int i = 0; i < sg_table_size(table); i++) {
        if (i % table->operators == 0) {
            printf("\n  %5d", i / table->operators + 1);
        }
        const sg_number *step = &table->coefficients[i];
        if (is_real) {
            printf("%22.16f", sg_number_re(step));
        } else {
            printf("%18.13f%+.13fi", sg_number_re(step), sg_number_im(step));
        }
    }
    putchar('\n');
}

/* If k independent islands found the best, one that is as easy to find was missed with a chance of
 * about exp(-k). A basin can be narrower than that, so this is no proof. */
static void print_confidence(const cli_results *results) {
    if (results->items[0].objective < SG_ZERO_OBJECTIVE) {
        printf(
            "\nThe best objective is zero. Such schemes are ranked by the size of their steps.\n");
        return;
    }
    const int64_t finders = results->items[0].islands;
    printf("\n%" PRId64 " of %" PRId64 " independent islands found the best: %s.\n", finders,
           results->islands,
           finders >= 10  ? "a better one is unlikely"
           : finders >= 3 ? "it is probably the best"
                          : "a longer search may well find a better one");
}

static void print_table(const cli_results *results) {
    printf("%s: %d distinct scheme%s in %" PRId64 " starts\n", results->title, results->distinct,
           results->distinct == 1 ? "" : "s", results->starts);
    if (results->count == 0) {
        return;
    }
    printf("\n   #  order     objective           LEM   next term  largest step     hits\n");
    for (int i = 0; i < results->count; i++) {
        const cli_result *result = &results->items[i];
        char next_term[16] = "-";
        if (isfinite(result->next_term)) {
            snprintf(next_term, sizeof next_term, "%.4g", result->next_term);
        }
        printf("%4d  %5d  %#12.6g  %#12.6g  %10s  %12.3f  %7" PRId64 "\n", i + 1, result->order,
               result->objective, result->lem, next_term, result->largest_step, result->hits);
    }
    print_confidence(results);
    printf("\nThe best%s:\n",
           results->items[0].scheme.pair_kind != SG_PAIR_NONE ? " associated scheme" : "");
    cli_result_print_coefficients(&results->items[0]);
}

void cli_results_print(const cli_results *results, bool is_json) {
    if (is_json) {
        cli_print_json(results_json(results));
    } else {
        print_table(results);
    }
    fflush(stdout);
    if (results->unrefined.message[0] != '\0') {
        fprintf(stderr,
                "The best scheme has only the digits of a double, and may be no exact "
                "solution: %s\n",
                results->unrefined.message);
    }
}
