#include "cli/command.h"
#include "cli/report/report.h"
#include "jobs/options/search.h"

static sg_status run(const sg_settings *settings, sg_error *error) {
    int top = 0;
    SG_TRY(sg_top_read(&top, settings, error));
    sg_results results;
    SG_TRY(sg_results_read(&results, settings->operands[0], 0, top, error));
    cli_results_print(&results, sg_setting_is_given(settings, "json"));
    sg_results_clear(&results);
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
    .options = {sg_top_options, cli_json_options},
    .min_operands = 1,
    .max_operands = 1,
    .run = run};
