#include "jobs/tune/baseline.h"

#include "jobs/tune/baselines.h"
#include "runtime/tune/errors.h"
#include "runtime/tune/queue.h"

#include <math.h>

/* The fit later points out any other that may be better. */
enum { FIRST_CONTENDERS = 2, MOST_TRIED = 12 };

static sg_entrant *best_contender(const sg_lab *lab) {
    sg_entrant *best = NULL;
    double least = INFINITY;
    for (int i = 0; i < lab->contenders.count; i++) {
        double sum = 0;
        for (int k = 0; k < lab->request->step_count; k++) {
            sum += log(sg_error_at_cost(lab, lab->contenders.items[i], sg_fitted_course(lab, k)));
        }
        if (sum < least) {
            least = sum;
            best = lab->contenders.items[i];
        }
    }
    return best;
}

/* Each contender is judged by one run, and the leader by a run on either side of equal cost. */
static sg_status elect(sg_lab *lab, sg_error *error) {
    for (const sg_entrant *measured = NULL;; measured = lab->baseline) {
        lab->baseline = best_contender(lab);
        if (lab->baseline == measured || sg_orders_left(lab) < 6 * sg_lab_runs_each(lab)) {
            return SG_OK;
        }
        sg_order_fitted(lab, lab->baseline, true);
        SG_TRY(sg_orders_fill(lab, error));
        for (int k = 0; k < lab->request->step_count; k++) {
            sg_order_closest(lab, lab->baseline, sg_fitted_course(lab, k));
        }
        SG_TRY(sg_orders_fill(lab, error));
    }
}

sg_status sg_baseline_challenge(sg_lab *lab, const sg_entrant *contender, sg_error *error) {
    sg_order_fitted(lab, contender, false);
    SG_TRY(sg_orders_fill(lab, error));
    return elect(lab, error);
}

sg_status sg_baseline_find(sg_lab *lab, sg_error *error) {
    int wanted = FIRST_CONTENDERS;
    for (int i = 0; i < MOST_TRIED; i++) {
        const bool is_wanted = i < wanted && i < lab->contenders.count &&
                               sg_orders_left(lab) > 8 * sg_lab_runs_each(lab);
        const sg_entrant *contender =
            is_wanted || best_contender(lab) == NULL ? sg_published_contender(lab, i) : NULL;
        if (contender != NULL) {
            sg_order_fitted(lab, contender, false);
            SG_TRY(sg_orders_fill(lab, error));
            wanted += sg_failed_run(lab, contender) != NULL;
        }
    }
    SG_TRY(elect(lab, error));
    if (lab->baseline != NULL) {
        return SG_OK;
    }
    const sg_simulation *run = sg_failed_run(lab, lab->contenders.items[0]);
    return run != NULL
               ? sg_blame(lab, run, error,
                          "%s, and no published scheme came through all the fitted cases; "
                          "raise --steps%s",
                          run->failure, lab->request->runs > 0 ? " or --runs" : "")
               : SG_FAIL(error, SG_INVALID, "--runs leaves no run for the baseline; raise it");
}
