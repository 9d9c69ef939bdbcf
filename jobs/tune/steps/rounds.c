#include "jobs/tune/steps/rounds.h"

#include "base/dense.h"
#include "base/memory.h"
#include "jobs/search/finding_scheme.h"

#include <math.h>

enum { PROPOSALS = 3, EXAMINED_FINDINGS = 12 };

/* Tables that differ by less are one scheme. */
static const double same_table = 1e-7;

/* The search is at home with objectives of the size of the natural measure. */
static void init_norm(sg_matrix *norm, const sg_fit *fit, const double *best) {
    const int count = fit->mean.rows;
    sg_matrix form;
    sg_matrix_init(&form, count, count);
    sg_add_scaled(form.entries, 1, fit->mean.entries, count * count);
    sg_add_scaled(form.entries, 1, fit->uncertainty.entries, count * count);
    const double scale =
        best != NULL ? sqrt(sg_dot(best, best, count)) / sg_form_size(&form, best) : 1;
    sg_matrix_init_root(norm, &form);
    for (int i = 0; isnormal(scale) && i < norm->rows * count; i++) {
        norm->entries[i] *= scale;
    }
    sg_matrix_clear(&form);
}

static bool has_run(const sg_tune_candidates *candidates, const sg_workload *workload,
                    const sg_table *table) {
    for (int i = 0; i < candidates->count; i++) {
        const sg_tune_candidate *candidate = candidates->items[i];
        if (candidate->origin.kind != SG_EXTERNAL &&
            sg_table_distance(&candidate->scheme.table, table) < same_table &&
            !isnan(sg_workload_mean_error(workload, candidate))) {
            return true;
        }
    }
    return false;
}

static bool is_promising(const sg_surrogate_search *search, const sg_workload *workload,
                         const sg_finding *finding, const sg_fit *fit, double best) {
    sg_table table;
    sg_finding_table(&table, finding, &search->task);
    double *features = sg_features_of(&search->map, &table);
    const bool is_worth_it = sg_form_size(&fit->mean, features) < SG_WORTHWHILE * best &&
                             !has_run(search->candidates, workload, &table);
    sg_free(features);
    sg_table_clear(&table);
    return is_worth_it;
}

/* With few runs left, one at a time learns most from each. */
static int queue_proposals(sg_surrogate_search *search, const sg_workload *workload,
                           const sg_findings *findings, const sg_fit *fit, double best) {
    const int most = FLINT_MIN(PROPOSALS, (sg_budget_schemes_left(search->queue->budget) + 3) / 4);
    int count = 0;
    for (int rank = 0; rank < findings->count && rank < EXAMINED_FINDINGS && count < most; rank++) {
        const sg_finding *finding = sg_findings_at(findings, rank);
        const sg_tune_candidate *candidate =
            is_promising(search, workload, finding, fit, best)
                ? sg_surrogate_search_add(search, finding, SG_PROPOSAL)
                : NULL;
        if (candidate != NULL) {
            sg_workload_request(workload, candidate, false);
            count++;
        }
    }
    return count;
}

bool sg_round_run(sg_surrogate_search *search, const sg_workload *workload,
                  const sg_tune_candidate *baseline, const sg_tune_candidate *best, int round) {
    sg_surrogate surrogate;
    sg_surrogate_init(&surrogate, &search->map, workload, search->candidates, baseline);
    sg_matrix norm;
    init_norm(&norm, &surrogate.fit, sg_features_examine(&search->map, best).features);
    char name[32];
    snprintf(name, sizeof name, "round %d", round);
    sg_findings findings;
    sg_surrogate_search_run(&findings, search,
                            &(sg_norm_request){&norm, name, 1, &best->scheme.table, round == 1});
    const int count = sg_queue_is_open(search->queue)
                          ? queue_proposals(search, workload, &findings, &surrogate.fit,
                                            sg_workload_ratio(workload, best, baseline))
                          : 0;
    sg_queue_flush(search->queue);
    sg_findings_clear(&findings);
    sg_matrix_clear(&norm);
    sg_fit_clear(&surrogate.fit);
    return count > 0;
}

double sg_tell_best_ratio(const sg_surrogate_search *search, const sg_workload *workload,
                          const sg_tune_candidate *baseline, const char *part, int number) {
    const sg_tune_candidate *best = sg_workload_best_own(workload, search->candidates, baseline);
    const double ratio = best != NULL ? sg_workload_ratio(workload, best, baseline) : INFINITY;
    sg_progress_note_best(search->queue->progress, ratio);
    sg_progress_say(search->queue->progress, "%s %d: the best has %.3g times the baseline's error",
                    part, number, ratio);
    return ratio;
}
