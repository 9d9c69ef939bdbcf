#include "jobs/search/sweep.h"

#include "base/memory.h"
#include "runtime/campaign/store.h"
#include "scheme/cost.h"

#include <math.h>

void sg_sweep_clear(sg_sweep *sweep) {
    for (int i = 0; i < sweep->count; i++) {
        sg_free(sweep->cases[i].name);
        sg_free(sweep->cases[i].remark);
        sg_results_clear(&sweep->cases[i].results);
    }
    sg_free(sweep->cases);
    *sweep = (sg_sweep){0};
}

static sg_sweep_case *add_case(sg_sweep *sweep, const char *name, int order, int stages) {
    sweep->cases = SG_RESIZE(sg_sweep_case, sweep->cases, sweep->count + 1);
    sweep->cases[sweep->count] =
        (sg_sweep_case){.name = sg_strdup(name), .order = order, .stages = stages};
    return &sweep->cases[sweep->count++];
}

void sg_sweep_skip(sg_sweep *sweep, const char *name, int order, int stages, const char *reason) {
    add_case(sweep, name, order, stages)->remark = sg_format("skipped: %s", reason);
}

sg_status sg_sweep_search(sg_sweep *sweep, const sg_driver *driver, const char *name,
                          sg_case wanted, sg_error *error) {
    SG_TRY(sg_store_refuse_tuning(sweep->directory, error));
    const sg_problem *problem = wanted.problem;
    if (sg_observer_tell(driver->host.observer, SPLITGEN_WORKING)) {
        sg_sweep_skip(sweep, name, problem->order, problem->stages, "interrupted");
        return SG_OK;
    }
    sg_sweep_case *added = add_case(sweep, name, problem->order, problem->stages);
    char *directory = sg_format("%s/%s", sweep->directory, name);
    wanted.directory = directory;
    sg_status status = sg_case_search(&added->results, driver, &wanted, error);
    if (status == SG_NEGATIVE || (status == SG_INVALID && !sg_store_exists(directory))) {
        added->remark = sg_format("%s%s", status == SG_INVALID ? "skipped: " : "", error->message);
        status = SG_OK;
    }
    sweep->has_searched = sweep->has_searched || added->results.title != NULL;
    sg_free(directory);
    return status;
}

const sg_sweep_case *sg_sweep_best(const sg_sweep *sweep) {
    const sg_sweep_case *best = NULL;
    for (int i = 0; i < sweep->count; i++) {
        const sg_results *results = &sweep->cases[i].results;
        if (results->count > 0 &&
            (best == NULL || sg_result_is_better(results->items, best->results.items))) {
            best = &sweep->cases[i];
        }
    }
    return best;
}

sg_status sg_sweep_conclude(sg_sweep *sweep, const sg_observer *observer, sg_error *error) {
    if (!sweep->has_searched && !observer->is_stopped) {
        const sg_sweep_case *last = &sweep->cases[sweep->count - 1];
        return SG_FAIL(error, SG_INVALID, "no case can be searched; the last, %s, was %s",
                       last->name, last->remark);
    }
    sweep->is_complete = true;
    return sg_sweep_best(sweep) != NULL
               ? SG_OK
               : SG_FAIL(error, SG_NEGATIVE, "no scheme found in any of the %d cases",
                         sweep->count);
}

/* At equal cost, the global error of schemes of one order goes as cycles^order * error. A Strang
 * step is one cycle, and so is a gradient. */
double sg_sweep_efficiency(const sg_sweep_case *item) {
    if (item->results.measure.kind == SG_ENERGY) {
        return NAN;
    }
    const sg_result *result = item->results.items;
    const double cycles = sg_table_cycles(&result->scheme.table);
    return result->order > item->order ? INFINITY
                                       : 1 / (pow(cycles, item->order) * result->objective);
}

void sg_search_outcome_clear(sg_search_outcome *outcome) {
    sg_free(outcome->directory);
    sg_results_clear(&outcome->results);
    sg_sweep_clear(&outcome->sweep);
    outcome->directory = NULL;
}

const sg_result *sg_search_outcome_best(const sg_search_outcome *outcome) {
    const sg_sweep_case *best = sg_sweep_best(&outcome->sweep);
    const sg_results *results = best != NULL ? &best->results : &outcome->results;
    return results->count > 0 ? results->items : NULL;
}
