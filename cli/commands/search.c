#include "cli/command.h"
#include "cli/driver.h"

static sg_status run(const sg_settings *settings, sg_error *error) {
    return cli_driver_run(settings, NULL, cli_search_schemes, error);
}

const cli_command cli_search_command = {
    .name = "search",
    .usage = "-p P -s S [OPTIONS] [-o DIR]",
    .summary = "find the scheme of an order and length with the least error",
    .description =
        "Derives the order conditions, compiles a kernel for them with CC, searches on all cores, "
        "prints the best schemes and writes the best to DIR/best.json with 40 digits. For even "
        "orders, begin with --ansatz symmetric; from order 8 on, with composition.\n\n"
        "Without --time, --starts or --target it ends once the best has stopped improving, within "
        "a minute. The work is kept in DIR/campaign.db: Ctrl-C loses nothing, and the same "
        "command resumes. Under mpirun, all ranks share the work.\n\n"
        "Lists and ranges, as in -p 4,6 -s 5..12, run one search a case and end with a table of "
        "error against cost. The stopping options then hold for each case.",
    .example = "splitgen search -p 6 -s 11 --ansatz symmetric\n"
               "splitgen search -p 4 -s 5 --ansatz palindromic --complex --positive\n"
               "splitgen search -p 4 -s 5..8 --ansatz symmetric --objective random",
    .options = {SG_SEARCH_OPTIONS, cli_json_options},
    .run = run};
