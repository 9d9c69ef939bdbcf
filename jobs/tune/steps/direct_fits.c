#include "jobs/tune/steps/direct_fits.h"

#include "jobs/tune/steps/rounds.h"
#include "runtime/tune/direct_fit.h"

#include <math.h>

enum { MOST_STARTS = 16, FITTED_STARTS = 3, MOST_ITERATIONS = 10 };

/* A shorter scheme is repeated if its error is within so many times the baseline's. */
static const double good_error = 10;

typedef struct {
    const sg_surrogate_search *search;
    const sg_workload *workload;
    sg_family family;
    sg_direct_fit fits[MOST_STARTS];
    bool is_taken[MOST_STARTS];
    int count;
} start_list;

static void mark(const start_list *starts, const sg_direct_fit *fit) {
    sg_surrogate_search_mark(starts->search, fit->candidate,
                             (sg_scheme_origin){.kind = SG_DIRECTLY_FITTED});
}

static void add_start(start_list *starts, const sg_tune_candidate *candidate, int times) {
    sg_direct_fit *fit = &starts->fits[starts->count];
    sg_flows flows;
    sg_flows_read(&flows, &candidate->scheme.table);
    if (starts->count < MOST_STARTS && sg_flows_repeat(&flows, times) &&
        sg_direct_fit_init(fit, &starts->family, &flows, starts->workload->evaluator,
                           starts->search->candidates)) {
        mark(starts, fit);
        sg_workload_request(starts->workload, fit->candidate, false);
        starts->count++;
    }
}

/* The problem's best so far, the catalog's schemes that belong to the problem, and then the
 * repetitions of shorter ones that were good. */
static void gather_starts(start_list *starts, const sg_variants *variants,
                          const sg_tune_candidate *baseline) {
    const sg_workload *workload = starts->workload;
    const sg_problem *problem = &variants->request->problem;
    const double good = good_error * sg_workload_mean_error(workload, baseline);
    const sg_tune_candidate *best = sg_workload_best_own(workload, variants->candidates, baseline);
    if (best != NULL) {
        add_start(starts, best, 1);
    }
    for (int times = 1; times < problem->stages; times++) {
        for (sg_variant *item = variants->items; item < variants->items + variants->count; item++) {
            const bool is_wanted =
                times == 1
                    ? item->arrangement == 0 || problem->operators == 2
                    : item->is_tried && sg_workload_mean_error(workload, item->candidate) < good;
            if (is_wanted && fabs(times * item->step_cost / workload->step_cost - 1) < 1e-9 &&
                sg_variant_meets_order(item, problem) &&
                !item->adapted->scheme.table.structure.is_processed) {
                add_start(starts, sg_variant_candidate(variants, item), times);
            }
        }
    }
    sg_queue_flush(starts->search->queue);
}

/* NULL if all that are left have failed. */
static sg_direct_fit *take_best_start(start_list *starts) {
    int best = -1;
    double least = INFINITY;
    for (int i = 0; i < starts->count; i++) {
        const double error = sg_workload_mean_error(starts->workload, starts->fits[i].candidate);
        if (!starts->is_taken[i] && error < least) {
            best = i;
            least = error;
        }
    }
    if (best < 0) {
        return NULL;
    }
    starts->is_taken[best] = true;
    return &starts->fits[best];
}

void sg_direct_fits_run(const sg_surrogate_search *search, const sg_variants *variants,
                        const sg_workload *workload, const sg_tune_candidate *baseline) {
    const sg_tune_request *request = search->request;
    start_list starts = {.search = search, .workload = workload};
    sg_error error;
    const sg_status status =
        sg_family_init(&starts.family, &request->problem, &request->wanted.restrictions, &error);
    if (status != SG_OK) {
        sg_queue_fail(search->queue, status, &error);
        return;
    }
    sg_fit_target target = {.count = workload->step_count};
    for (int i = 0; i < target.count; i++) {
        target.steps[i] = workload->steps[i];
        target.weights[i] = 1 / sg_workload_error(workload, baseline, i);
    }
    gather_starts(&starts, variants, baseline);
    sg_direct_fit *fit = NULL;
    for (int k = 0; k < FITTED_STARTS && (fit = take_best_start(&starts)) != NULL; k++) {
        sg_progress_expect(
            search->queue->progress,
            3 * (FITTED_STARTS - k) * (fit->directions + 5) * search->queue->budget->each, 0);
        for (int i = 0; i < MOST_ITERATIONS; i++) {
            const double share = sg_direct_fit_iterate(fit, &target);
            mark(&starts, fit);
            if (!(share < SG_WORTHWHILE)) {
                break;
            }
        }
        if (sg_tell_best_ratio(search, workload, baseline, "Direct fit", k + 1) <=
            request->effort.target) {
            break;
        }
    }
    for (int k = 0; k < starts.count; k++) {
        sg_direct_fit_clear(&starts.fits[k]);
    }
    sg_family_clear(&starts.family);
}
