#include "cli/command.h"
#include "cli/report/report.h"
#include "cli/scheme_io.h"
#include "jobs/options/scheme.h"
#include "jobs/reports/reports.h"

static sg_status run(const sg_settings *settings, sg_error *error) {
    sg_check_request request;
    sg_scheme scheme = {0};
    sg_provenance provenance = {0};
    SG_TRY(cli_scheme_load(&scheme, &provenance, settings->operands[0], settings, error));
    sg_check check = {0};
    sg_status status = sg_check_read(&request, &scheme, settings, error);
    if (status == SG_OK) {
        request.provenance = &provenance;
        status = sg_check_scheme(&check, &scheme, &request, error);
    }
    if (sg_status_is_answer(status) && sg_setting_is_given(settings, "json")) {
        cli_print_json(sg_check_to_json(&check));
    } else if (sg_status_is_answer(status)) {
        cli_check_print(&check);
    }
    sg_check_clear(&check);
    sg_provenance_clear(&provenance);
    sg_scheme_clear(&scheme);
    return status;
}

const cli_command cli_check_command = {
    .name = "check",
    .usage = "SCHEME [--order P]",
    .summary = "find a table's order and error, or why it misses its order",
    .description =
        "Reports order, symmetry, cost, the error measures and the leading error term in "
        "commutators. A file may be a scheme file, a table of numbers, or source text in C, C++, "
        "Fortran, Python, Julia, MATLAB, Rust or YAML; or a trace, FILE.trace, with a line `NAME "
        "SIZE` for each call of a flow in a running program. In each stage a acts first, then "
        "b.\n\n"
        "If the table misses the order that --order or its file states, the exit status is 1, and "
        "the report names the cause where it can: exchanged columns, a wrong entry and its right "
        "value, a lost stage, single precision.",
    .example = "splitgen check blanes-moan-4\n"
               "splitgen check my-table.csv --order 6\n"
               "splitgen check integrators.c --table yoshida6\n"
               "splitgen check yoshida-6 --objective random --step 0.2 --json",
    .options = {SG_CHECK_OPTIONS, sg_reading_options, cli_json_options},
    .min_operands = 1,
    .max_operands = 1,
    .run = run};
