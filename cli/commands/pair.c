#include "cli/command.h"
#include "cli/driver.h"
#include "cli/scheme_io.h"

static sg_status lead(sg_search_outcome *outcome, const sg_settings *settings, const sg_host *host,
                      sg_error *error) {
    sg_scheme parent = {0};
    SG_TRY(cli_scheme_operand(&parent, settings, error));
    sg_pair_request request;
    sg_status status = sg_pair_read(&request, &parent, settings->operands[0], settings, error);
    if (status == SG_OK) {
        status = sg_pair_search(outcome, &request, host, error);
    }
    sg_scheme_clear(&parent);
    return status;
}

static sg_status run(const sg_settings *settings, sg_error *error) {
    return cli_driver_run(settings, NULL, lead, error);
}

const cli_command cli_pair_command = {
    .name = "pair",
    .usage = "SCHEME --kind embedded|milne|adjoint [-s S] [--share N] [OPTIONS] [-o DIR]",
    .summary = "give a scheme a partner that estimates its error",
    .description =
        "Writes the scheme and its partner as one scheme file, DIR/best.json, from which "
        "`splitgen export` makes an adaptive integrator.\n\n"
        "An embedded partner has one order less and shares the first exponentials; the one with "
        "the least error is best. A Milne partner has the same order and g times the leading "
        "error; the one with g nearest to -1 is best. The adjoint needs an odd order and no "
        "search.\n\n"
        "Where -s or --share is left open, the sensible choices are searched, and a table shows "
        "extra cost against error. They share the --time, and the best of the cheapest is written.",
    .example = "splitgen pair blanes-moan-4 --kind embedded\n"
               "splitgen pair blanes-moan-4 --kind embedded -s 4 --share 3 -o pair",
    .options = {SG_PAIR_OPTIONS, sg_reading_options, cli_json_options},
    .min_operands = 1,
    .max_operands = 1,
    .run = run};
