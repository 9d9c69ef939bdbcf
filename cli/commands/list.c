#include "cli/report/results.h"

static sg_status run(const cli_arguments *arguments, sg_error *error) {
    int top = 0;
    SG_TRY(cli_top_read(&top, arguments, error));
    cli_results results;
    SG_TRY(cli_results_read(&results, arguments->operands[0], 0, top, error));
    cli_results_print(&results, cli_has(arguments, "json"));
    cli_results_clear(&results);
    return SG_OK;
}

const cli_command cli_list_command = {
    .name = "list",
    .usage = "DIR [--top N]",
    .summary = "show the best schemes of a campaign, also while it runs",
    .description = "Shows the objective, the local error measure (LEM), the size of the next error "
                   "term, the largest step and the number of starts that ended in each scheme, "
                   "and how sure the search is of its best. Other commands take the N-th scheme "
                   "as DIR:N.",
    .example = "splitgen list out/p6-s11-symmetric --top 20",
    .options = {cli_listing_options},
    .min_operands = 1,
    .max_operands = 1,
    .run = run};
