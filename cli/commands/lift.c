#include "cli/report/report.h"
#include "cli/scheme_io.h"
#include "jobs/options/scheme.h"

static sg_status run(const sg_settings *settings, sg_error *error) {
    sg_lift_request request;
    sg_scheme scheme = {0};
    SG_TRY(sg_lift_read(&request, settings, error));
    SG_TRY(cli_scheme_operand(&scheme, settings, error));
    sg_status status = sg_lift(&scheme, &request, cli_observer(), error);
    if (status == SG_OK) {
        status = cli_scheme_output(&scheme, settings, error);
    }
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
        "becomes the last row, and the rows between are computed exactly. A pair or a processor is "
        "lifted too.",
    .example = "splitgen lift blanes-moan-4 --operators 3 -o abc.json",
    .options = {SG_LIFT_OPTIONS, sg_reading_options, cli_scheme_output_options},
    .min_operands = 1,
    .max_operands = 1,
    .run = run};
