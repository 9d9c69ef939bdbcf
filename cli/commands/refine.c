#include "jobs/refine.h"
#include "cli/report/report.h"
#include "cli/scheme_io.h"
#include "jobs/options/scheme.h"

static sg_status run(const sg_settings *settings, sg_error *error) {
    sg_refinement wanted;
    sg_scheme scheme = {0};
    SG_TRY(sg_refinement_read(&wanted, settings, error));
    SG_TRY(cli_scheme_operand(&scheme, settings, error));
    sg_status status = sg_scheme_refine(&scheme, &wanted, cli_observer(), error);
    if (status == SG_OK) {
        status = cli_scheme_output(&scheme, settings, error);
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
    .options = {SG_REFINE_OPTIONS, sg_reading_options, cli_scheme_output_options},
    .min_operands = 1,
    .max_operands = 1,
    .run = run};
