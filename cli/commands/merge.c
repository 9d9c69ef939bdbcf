#include "cli/report/results.h"
#include "runtime/campaign/store.h"

static const cli_option options[] = {{.name = "output",
                                      .letter = 'o',
                                      .value = "DIR",
                                      .help = "the campaign to merge into; created if need be"},
                                     {0}};

/* All are read before anything is written, so one bad folder changes nothing. */
static sg_status read_all(sg_campaign *all, const cli_arguments *arguments, sg_error *error) {
    const char *first = arguments->operands[0];
    sg_status status = sg_store_read(all, first, error);
    for (int i = 1; i < arguments->operand_count && status == SG_OK; i++) {
        sg_campaign next = {0};
        SG_TRY(sg_store_read(&next, arguments->operands[i], error));
        if (sg_subject_equal(&all->subject, &next.subject)) {
            sg_campaign_merge(all, &next);
        } else {
            status = SG_FAIL(error, SG_INVALID,
                             "%s and %s hold campaigns on different problems; `splitgen list` "
                             "shows which",
                             first, arguments->operands[i]);
        }
        sg_campaign_clear(&next);
    }
    return status;
}

static sg_status merge_into(sg_store *store, const sg_campaign *all, const cli_arguments *arguments,
                            sg_error *error) {
    const char *directory = cli_value(arguments, "output");
    int top = 0;
    SG_TRY(cli_top_read(&top, arguments, error));
    SG_TRY(sg_store_open(store, directory, &all->subject, error));
    sg_campaign *merged = &store->campaign;
    sg_campaign_merge(merged, all);
    SG_TRY(sg_store_save(store, merged->streams, merged->stream_count, error));

    cli_results results;
    SG_TRY(cli_results_of_stored(&results, merged, directory, 0, top, error));
    cli_results_print(&results, cli_has(arguments, "json"));
    const sg_status status =
        results.count > 0 ? cli_result_write_best(directory, results.items, error) : SG_OK;
    cli_results_clear(&results);
    return status;
}

static sg_status run(const cli_arguments *arguments, sg_error *error) {
    SG_TRY(cli_require(arguments, "output", error));
    sg_campaign all = {0};
    sg_store store = {.lock = -1};
    sg_status status = read_all(&all, arguments, error);
    if (status == SG_OK) {
        status = merge_into(&store, &all, arguments, error);
    }
    sg_store_close(&store);
    sg_campaign_clear(&all);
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
    .options = {options, cli_listing_options},
    .min_operands = 1,
    .max_operands = CLI_ANY_NUMBER,
    .run = run};
