#include "scheme/lift.h"
#include "base/memory.h"
#include "base/options.h"
#include "cli/scheme_output.h"
#include "jobs/load.h"
#include "jobs/order_gate.h"

static const cli_option options[] = {{.name = "operators", .value = "K", .help = "3 or 4"}, {0}};

/* A file claims no more than can be checked, and no figures of the scheme that it came from. */
static void relabel(sg_scheme *scheme, const cli_orders *orders) {
    const int operators = scheme->table.operators;
    const int most = sg_max_order(operators);
    if (orders->least > most) {
        fprintf(stderr,
                "the lifted scheme has order %d; its file says %d, the highest that splitgen "
                "checks for %d operators\n",
                orders->least, most, operators);
    }
    scheme->order = FLINT_MIN(orders->least, most);
    scheme->pair_order = FLINT_MIN(orders->found[1].order, most);
    if (scheme->name != NULL) {
        char *name = sg_format("%s-%.*s", scheme->name, operators, "abcd");
        sg_free(scheme->name);
        scheme->name = name;
    }
    static const char *const figures[] = {"lem", "objective"};
    for (int i = 0; i < SG_COUNT(figures); i++) {
        json_object_del(scheme->extra, figures[i]);
        json_object_del(scheme->pair_extra, figures[i]);
    }
}

static sg_status lift(sg_scheme *scheme, const cli_arguments *arguments, sg_error *error) {
    int operators = 0;
    int order = 0;
    double tolerance = 0;
    SG_TRY(cli_require(arguments, "operators", error));
    SG_TRY(cli_int(&operators, arguments, "operators", 3, SG_MAX_OPERATORS, error));
    SG_TRY(cli_gate_read(&order, &tolerance, arguments, error));
    SG_TRY(cli_scheme_load(scheme, arguments->operands[0], error));
    if (scheme->table.operators != 2) {
        return SG_FAIL(error, SG_INVALID,
                       "the scheme has %d operators already; only one for two can be lifted",
                       scheme->table.operators);
    }
    cli_orders orders;
    SG_TRY(cli_gate_pass(&orders, scheme, order, tolerance, error));
    SG_TRY(sg_scheme_lift(scheme, operators, error));
    relabel(scheme, &orders);
    if (cli_gate_pass(&orders, scheme, 0, tolerance, error) != SG_OK) {
        return SG_FAIL(error, SG_NEGATIVE,
                       "the table has too few true digits for the lifted scheme to show its order; "
                       "run `splitgen refine` on it first");
    }
    return cli_scheme_output(scheme, arguments, error);
}

static sg_status run(const cli_arguments *arguments, sg_error *error) {
    sg_scheme scheme = {0};
    const sg_status status = lift(&scheme, arguments, error);
    sg_scheme_clear(&scheme);
    return status;
}

const cli_command cli_lift_command = {
    .name = "lift",
    .usage = "SCHEME --operators K [-o FILE]",
    .summary = "turn a two-operator scheme into one for three or four",
    .description =
        "A scheme for two operators is a composition of Lie-Trotter steps and their adjoints. The "
        "same composition has the same order for any number of operators. Row a stays, row b "
        "becomes the last row, and the rows between are computed exactly. A pair is lifted too.",
    .example = "splitgen lift blanes-moan-4 --operators 3 -o abc.json",
    .options = {options, cli_gate_options, cli_scheme_output_options},
    .min_operands = 1,
    .max_operands = 1,
    .run = run};
