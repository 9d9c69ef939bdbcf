#include "cli/command.h"
#include "cli/report/report.h"
#include "jobs/options/search.h"

static sg_status run(const sg_settings *settings, sg_error *error) {
    sg_merge_request request;
    SG_TRY(sg_merge_read(&request, settings->operands, settings->operand_count, settings, error));
    sg_results results;
    const sg_status status = sg_merge(&results, &request, error);
    if (results.title != NULL) {
        cli_results_print(&results, sg_setting_is_given(settings, "json"));
    }
    sg_results_clear(&results);
    return status;
}

const cli_command cli_merge_command = {
    .name = "merge",
    .usage = "DIR... -o DIR",
    .summary = "join campaigns on one problem, such as the shards of a job array",
    .description = "Adds the work and the schemes of the campaigns to the output folder, and "
                   "writes its best.json. Work that is already there is not counted again, so "
                   "shards can be merged while they run, and again later.",
    .example = "splitgen merge shards/* -o all",
    .options = {SG_MERGE_OPTIONS, cli_json_options},
    .min_operands = 1,
    .max_operands = CLI_ANY_NUMBER,
    .run = run};
