#include "jobs/search/results.h"

#include "base/memory.h"
#include "jobs/search/naming.h"
#include "runtime/campaign/store.h"
#include "scheme/analysis/error_term.h"
#include "scheme/analysis/large_steps.h"
#include "scheme/analysis/pair_facts.h"

#include <complex.h>
#include <math.h>
#include <string.h>

/* Refinement does this better, for the schemes that get it. */
static void set_kappa(sg_scheme *scheme) {
    if (scheme->pair_kind == SG_PAIR_MILNE && scheme->kappa == NULL) {
        const sg_pair_facts facts = sg_pair_examine(scheme, scheme->order, scheme->pair_order, 0);
        if (facts.fault == NULL) {
            scheme->kappa = sg_numbers_new(1);
            sg_number_set_double(scheme->kappa, creal(facts.kappa), cimag(facts.kappa));
        }
    }
}

/* A kernel that has the next order, or nearly, with no unknown to spare. Its error is huge. */
static bool is_no_accident(const sg_finding *finding, const sg_task *task) {
    sg_table table;
    sg_finding_table(&table, finding, task);
    const double next_term = sg_table_next_term(&table, task->system.problem.order);
    sg_table_clear(&table);
    return next_term < fmax(1e4 * finding->objective, 10);
}

typedef bool finding_test(const sg_finding *finding, const sg_task *task);

/* Looks at enough to keep `wanted`. The findings stay as they are if the result is 0. */
static int keep_passing(sg_findings *findings, finding_test *passes, const sg_task *task,
                        int64_t wanted) {
    int kept = 0;
    for (int rank = 0; rank < findings->count; rank++) {
        const sg_finding *finding = sg_findings_at(findings, rank);
        if (kept >= wanted || passes(finding, task)) {
            memmove(sg_findings_at(findings, kept++), finding,
                    sg_finding_bytes(findings->coefficients));
        }
    }
    return kept;
}

static void drop_unsound(sg_findings *findings, const sg_task *task, int64_t wanted) {
    if (task->system.problem.structure.is_processed && task->criteria.measure.step == 0) {
        const int kept = keep_passing(findings, is_no_accident, task, wanted);
        findings->count = kept > 0 ? kept : findings->count;
    }
    findings->count = keep_passing(findings, sg_finding_passes_check, task, wanted);
}

/* Refining a singular point moves it, so the LEM is that of the table as it is shown. */
static double objective_of(const sg_result *result, const sg_finding *finding,
                           const sg_task *task) {
    const sg_criteria *criteria = &task->criteria;
    if (criteria->measure.kind == SG_ENERGY) {
        return sg_table_energy_error(&result->scheme.table, criteria->measure.step);
    }
    if (criteria->measure.step > 0 || criteria->pair_kind == SG_PAIR_MILNE) {
        return finding->objective;
    }
    if (result->order > task->system.problem.order) {
        return 0;
    }
    const sg_structure *structure = &task->system.problem.structure;
    return criteria->measure.kind == sg_structure_measure(structure) && structure->small == 0
               ? result->lem
               : finding->objective;
}

/* A stream is named by the options that select it. */
static bool has_given_start(const sg_campaign *campaign) {
    bool has_one = false;
    for (int i = 0; i < campaign->stream_count; i++) {
        has_one = has_one || strstr(campaign->streams[i].name, "--from") != NULL;
    }
    return has_one;
}

void sg_results_init(sg_results *results, const sg_campaign *campaign, const sg_task *task,
                     int first, int count) {
    sg_findings findings;
    sg_campaign_findings(&findings, campaign);
    drop_unsound(&findings, task, (int64_t)first + count);
    count = count < findings.count - first ? count : findings.count - first;
    *results = (sg_results){.title = sg_name_title(&task->system.problem, &task->criteria),
                            .measure = task->criteria.measure,
                            .starts = sg_campaign_starts(campaign),
                            .islands = sg_campaign_islands(campaign),
                            .has_given_start = has_given_start(campaign),
                            .distinct = findings.count,
                            .count = count > 0 ? count : 0};
    results->items = SG_NEW(sg_result, results->count);
    for (int i = 0; i < results->count; i++) {
        const sg_finding *finding = sg_findings_at(&findings, first + i);
        sg_result *result = &results->items[i];
        sg_finding_scheme(&result->scheme, finding, task, first + i,
                          i == 0 ? &results->caveat : NULL);
        sg_result_measure(result);
        set_kappa(&result->scheme);
        result->objective = objective_of(result, finding, task);
        result->hits = finding->hits;
        result->islands = finding->islands < results->islands ? finding->islands : results->islands;
    }
    sg_findings_clear(&findings);
}

sg_status sg_results_of_stored(sg_results *results, const sg_campaign *campaign,
                               const char *directory, int first, int count, sg_error *error) {
    const sg_campaign_spec *spec = &campaign->spec;
    sg_task task;
    sg_status status = sg_task_init(&task, spec->problem, spec->options, spec->parent, error);
    if (status == SG_OK) {
        if (task.spec.coefficients == spec->coefficients) {
            sg_results_init(results, campaign, &task, first, count);
        } else {
            status = SG_FAIL(error, SG_INVALID, "its schemes do not fit its problem");
        }
        sg_task_clear(&task);
    }
    if (status != SG_OK) {
        sg_error_prefix(error, "%s/campaign.db is damaged", directory);
    }
    return status;
}

sg_status sg_results_read(sg_results *results, const char *directory, int first, int count,
                          sg_error *error) {
    sg_campaign campaign = {0};
    SG_TRY(sg_store_read(&campaign, directory, error));
    const sg_status status =
        sg_results_of_stored(results, &campaign, directory, first, count, error);
    sg_campaign_clear(&campaign);
    return status;
}

void sg_results_clear(sg_results *results) {
    for (int i = 0; i < results->count; i++) {
        sg_scheme_clear(&results->items[i].scheme);
    }
    sg_free(results->items);
    sg_free(results->title);
    *results = (sg_results){0};
}
