#include "jobs/search/sweep.h"

#include "base/memory.h"
#include "cli/report/sweep.h"
#include "runtime/campaign/store.h"

void cli_sweep_clear(cli_sweep *sweep) {
    for (int i = 0; i < sweep->count; i++) {
        sg_free(sweep->cases[i].name);
        sg_free(sweep->cases[i].remark);
        cli_results_clear(&sweep->cases[i].results);
    }
    sg_free(sweep->cases);
    *sweep = (cli_sweep){0};
}

static cli_sweep_case *add_case(cli_sweep *sweep, const char *name, int order, int stages) {
    sweep->cases = SG_RESIZE(cli_sweep_case, sweep->cases, sweep->count + 1);
    sweep->cases[sweep->count] =
        (cli_sweep_case){.name = sg_strdup(name), .order = order, .stages = stages};
    return &sweep->cases[sweep->count++];
}

void cli_sweep_skip(cli_sweep *sweep, const char *name, int order, int stages, const char *reason) {
    add_case(sweep, name, order, stages)->remark = sg_format("skipped: %s", reason);
}

sg_status cli_sweep_search(cli_sweep *sweep, const char *name, cli_case wanted, sg_error *error) {
    const sg_problem *problem = wanted.problem;
    if (atomic_load(sweep->driver->interrupt)) {
        cli_sweep_skip(sweep, name, problem->order, problem->stages, "interrupted");
        return SG_OK;
    }
    cli_sweep_case *added = add_case(sweep, name, problem->order, problem->stages);
    char *directory = sg_format("%s/%s", sweep->directory, name);
    wanted.directory = directory;
    sg_status status = cli_case_search(&added->results, sweep->driver, &wanted, error);
    if (status == SG_NEGATIVE || (status == SG_INVALID && !sg_store_exists(directory))) {
        added->remark = sg_format("%s%s", status == SG_INVALID ? "skipped: " : "", error->message);
        status = SG_OK;
    }
    sweep->has_searched = sweep->has_searched || added->results.title != NULL;
    sg_free(directory);
    return status;
}

const cli_sweep_case *cli_sweep_best(const cli_sweep *sweep) {
    const cli_sweep_case *best = NULL;
    for (int i = 0; i < sweep->count; i++) {
        const cli_results *results = &sweep->cases[i].results;
        if (results->count > 0 &&
            (best == NULL || cli_result_is_better(results->items, best->results.items))) {
            best = &sweep->cases[i];
        }
    }
    return best;
}

sg_status cli_sweep_report(const cli_sweep *sweep, sg_error *error) {
    if (!sweep->has_searched && !atomic_load(sweep->driver->interrupt)) {
        const cli_sweep_case *last = &sweep->cases[sweep->count - 1];
        return SG_FAIL(error, SG_INVALID, "no case can be searched; the last, %s, was %s",
                       last->name, last->remark);
    }
    cli_sweep_print(sweep);
    return cli_sweep_best(sweep) != NULL
               ? SG_OK
               : SG_FAIL(error, SG_NEGATIVE, "no scheme found in any of the %d cases",
                         sweep->count);
}
