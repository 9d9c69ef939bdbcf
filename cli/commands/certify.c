#include "base/options.h"
#include "cli/report/json.h"
#include "jobs/exact_scheme.h"
#include "jobs/load.h"
#include "jobs/order_gate.h"

#include <math.h>
#include <stdlib.h>

/* Two digits, and still an upper bound. */
static double round_up(double radius) {
    if (radius == 0) {
        return 0;
    }
    const double least = fmax(radius * (1 + 1e-9), 1e-300);
    const double exponent = floor(log10(least)) - 1;
    char text[32];
    snprintf(text, sizeof text, "%.0fe%.0f", ceil(least / pow(10, exponent)), exponent);
    return strtod(text, NULL);
}

static void print_certificate(const cli_exact_scheme *exact, const sg_scheme *scheme,
                              bool as_json) {
    const double radius = round_up(exact->solution.distance);
    const int *orders = exact->orders;
    const char *kind =
        scheme->pair_kind != SG_PAIR_NONE ? sg_pair_kind_names[scheme->pair_kind - 1] : NULL;
    sg_text structure = {0};
    sg_shape_format(&structure, &exact->shape);
    if (as_json) {
        json_t *object = json_pack("{s:b, s:i, s:f, s:s}", "certified", true, "order", orders[0],
                                   "radius", radius, "structure", structure.bytes);
        if (kind != NULL) {
            json_object_set_new(object, "pair",
                                json_pack("{s:s, s:i}", "kind", kind, "order", orders[1]));
        }
        cli_print_json(object);
    } else {
        if (radius == 0) {
            printf("certified: the table has order %d exactly, as it stands (radius 0)\n",
                   orders[0]);
        } else {
            printf("certified: an exact scheme of order %d lies within radius %.1e of the table\n",
                   orders[0], radius);
        }
        printf("structure: %s\n", structure.bytes);
        if (kind != NULL) {
            printf("pair:      %s, of order %d, within the same radius\n", kind, orders[1]);
        }
    }
    sg_text_clear(&structure);
}

static sg_status run(const cli_arguments *arguments, sg_error *error) {
    int order = 0;
    double tolerance = 0;
    SG_TRY(cli_gate_read(&order, &tolerance, arguments, error));
    sg_scheme scheme = {0};
    SG_TRY(cli_scheme_load(&scheme, arguments->operands[0], error));
    const bool as_json = cli_has(arguments, "json");
    cli_exact_scheme exact;
    const sg_status status = cli_exact_scheme_certify(&exact, &scheme, order, tolerance, error);
    if (status == SG_OK) {
        print_certificate(&exact, &scheme, as_json);
        sg_solution_clear(&exact.solution);
    } else if (status == SG_NEGATIVE) {
        if (as_json) {
            cli_print_json(json_pack("{s:b, s:i, s:n, s:s}", "certified", false, "order",
                                     exact.orders[SG_OF_SCHEME], "radius", "reason",
                                     error->message));
        }
        sg_error_prefix(error, "no proof");
    }
    sg_scheme_clear(&scheme);
    return status;
}

const cli_command cli_certify_command = {
    .name = "certify",
    .usage = "SCHEME [--order P]",
    .summary = "prove that an exact scheme lies beside a table",
    .description =
        "Proves in interval arithmetic that a scheme exists which meets every condition of the "
        "order exactly, and whose coefficients each differ from the table's by at most the stated "
        "radius. The proof covers a pair too.\n\n"
        "Without a proof it says why and exits with status 1. A table that fails `splitgen check` "
        "gets none.",
    .example = "splitgen certify blanes-moan-6\nsplitgen certify table.csv --order 4 --json",
    .options = {cli_gate_options, cli_json_options},
    .min_operands = 1,
    .max_operands = 1,
    .run = run};
