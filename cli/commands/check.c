#include "cli/report/check.h"
#include "cli/report/json.h"
#include "jobs/load.h"
#include "jobs/options/measure.h"
#include "jobs/order_gate.h"

#include <math.h>

/* A pair that claims no order must have the one that its kind implies for the scheme's. */
static sg_status choose_orders(int *wanted, const sg_scheme *scheme, int asked, sg_error *error) {
    const int implied = scheme->pair_kind == SG_PAIR_EMBEDDED && asked > 1 ? asked - 1 : asked;
    wanted[0] = asked > 0 ? asked : scheme->order;
    wanted[1] = scheme->pair_order > 0 ? scheme->pair_order : implied;
    const int most = sg_max_order(scheme->table.operators);
    if (FLINT_MAX(wanted[0], wanted[1]) > most) {
        return SG_FAIL(error, SG_INVALID,
                       "order %d is past the limit of %d for %d operators; give a lower --order",
                       FLINT_MAX(wanted[0], wanted[1]), most, scheme->table.operators);
    }
    return SG_OK;
}

static sg_status verdict(const cli_check *check, sg_error *error) {
    for (int i = 0; i < check->tables; i++) {
        const sg_assessment *assessment = &check->assessments[i];
        if (assessment->is_missed) {
            return SG_FAIL(error, SG_NEGATIVE, "the %s has order %d, not %d",
                           i == 0 ? "table" : "associated scheme", assessment->found.order,
                           assessment->expected);
        }
    }
    return check->pair.fault ? SG_FAIL(error, SG_NEGATIVE, "%s", check->pair.fault) : SG_OK;
}

static sg_status report(cli_check *check, double tolerance, bool as_json, sg_error *error) {
    const sg_assessment *assessments = check->assessments;
    for (int i = 0; i < check->tables; i++) {
        check->objectives[i] = NAN;
        const sg_status status =
            sg_table_measure(&check->objectives[i], assessments[i].table,
                             assessments[i].found.order, &check->measure, error);
        /* A missed order is the greater news, and a pair's order may have no such measure. */
        if (status != SG_OK && i == 0 && !assessments[0].is_missed) {
            return status;
        }
    }
    if (check->tables > 1) {
        check->pair = sg_pair_examine(check->scheme, assessments[0].found.order,
                                      assessments[1].found.order, tolerance);
    }
    if (as_json) {
        cli_print_json(cli_check_to_json(check));
    } else {
        cli_check_print(check);
    }
    return verdict(check, error);
}

static sg_status run(const cli_arguments *arguments, sg_error *error) {
    sg_scheme scheme = {0};
    cli_check check = {.scheme = &scheme};
    int asked = 0;
    double tolerance = 0;
    SG_TRY(cli_gate_read(&asked, &tolerance, arguments, error));
    SG_TRY(cli_measure_read(&check.measure, arguments, error));
    SG_TRY(cli_scheme_load(&scheme, arguments->operands[0], error));
    int wanted[2] = {0};
    sg_status status = choose_orders(wanted, &scheme, asked, error);
    if (status == SG_OK) {
        check.tables = scheme.pair_kind == SG_PAIR_NONE ? 1 : 2;
        for (int i = 0; i < check.tables; i++) {
            sg_assessment_init(&check.assessments[i], i == 0 ? &scheme.table : &scheme.pair,
                               wanted[i], tolerance);
        }
        status = report(&check, tolerance, cli_has(arguments, "json"), error);
    }
    for (int i = 0; i < check.tables; i++) {
        sg_assessment_clear(&check.assessments[i]);
    }
    sg_scheme_clear(&scheme);
    return status;
}

const cli_command cli_check_command = {
    .name = "check",
    .usage = "SCHEME [--order P]",
    .summary = "find a table's order and error, or why it misses its order",
    .description =
        "Reports order, symmetry, cost, the error measures and the leading error term in "
        "commutators. A file may be a scheme file or a table of numbers: CSV, columns, 'a = ...' "
        "rows, or 'gamma = ...' weights of Strang steps. In each stage a acts first, then b.\n\n"
        "If the table misses the order that --order or its file states, the exit status is 1, and "
        "the report names the cause where it can: exchanged columns, a wrong entry and its right "
        "value, a lost stage, single precision.",
    .example = "splitgen check blanes-moan-4\n"
               "splitgen check my-table.csv --order 6\n"
               "splitgen check yoshida-6 --objective random --step 0.2 --json",
    .options = {cli_gate_options, cli_measure_options, cli_json_options},
    .min_operands = 1,
    .max_operands = 1,
    .run = run};
