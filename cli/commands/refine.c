#include "jobs/refine.h"
#include "base/options.h"
#include "cli/scheme_output.h"
#include "jobs/load.h"
#include "jobs/order_gate.h"
#include "scheme/analysis/rounding.h"

static const cli_option options[] = {
    {.name = "digits", .value = "N", .help = "significant digits, from 4 to 10000"}, {0}};

static void report(const cli_exact_scheme *exact) {
    sg_text structure = {0};
    sg_shape_format(&structure, &exact->shape);
    fprintf(stderr, "order %d, %s: the exact scheme is within %.1e of the table\n",
            exact->orders[SG_OF_SCHEME], structure.bytes, exact->solution.distance);
    sg_text_clear(&structure);
    if (!exact->is_proved) {
        fputs("with this structure the conditions are dependent or singular: the digits have "
              "converged but are not proved; `splitgen certify` on the result also tries without "
              "the structure\n",
              stderr);
    }
}

static sg_status run(const cli_arguments *arguments, sg_error *error) {
    cli_refinement wanted = {0};
    SG_TRY(cli_require(arguments, "digits", error));
    SG_TRY(cli_int(&wanted.digits, arguments, "digits", SG_LEAST_ROUNDED_DIGITS, SG_MAX_DIGITS,
                   error));
    SG_TRY(cli_gate_read(&wanted.order, &wanted.tolerance, arguments, error));
    sg_scheme scheme = {0};
    SG_TRY(cli_scheme_load(&scheme, arguments->operands[0], error));
    cli_exact_scheme exact;
    sg_status status = cli_exact_scheme_refine(&exact, &scheme, &wanted, error);
    if (status == SG_OK) {
        cli_scheme_round(&scheme, &exact, wanted.digits);
        report(&exact);
        status = cli_scheme_output(&scheme, arguments, error);
        sg_solution_clear(&exact.solution);
    }
    sg_scheme_clear(&scheme);
    return status;
}

const cli_command cli_refine_command = {
    .name = "refine",
    .usage = "SCHEME --digits N [-o FILE]",
    .summary = "compute a scheme's coefficients to any number of digits",
    .description =
        "Finds the exact scheme beside a table and writes it as a scheme file, rounded to N "
        "significant digits. Symmetry, composition structure, zeros and a pair's shared stages "
        "are kept. Where the conditions leave coefficients free, those keep their given values.\n\n"
        "A table that fails `splitgen check` is refused, with exit status 1. If it prints more "
        "digits than are true, give --order and --tolerance.",
    .example = "splitgen refine yoshida-6 --digits 50 -o yoshida-6.json\n"
               "splitgen refine single-precision.csv --order 6 --tolerance 1e-5 --digits 17",
    .options = {options, cli_gate_options, cli_scheme_output_options},
    .min_operands = 1,
    .max_operands = 1,
    .run = run};
