#include "jobs/tune/steps/baselines.h"

#include "jobs/tune/ranking.h"

#include <math.h>

enum { FIRST_TRIED = 2, MOST_TRIED = 12, MOST_REVISIONS = 5, MOST_RANKED = 80 };

/* A published scheme gets the benefit of the doubt up to this ratio. */
static const double most_predicted_ratio = 1.1;

static double error_of(const sg_workload *workload, const sg_variant *variant) {
    return variant != NULL && variant->is_tried
               ? sg_workload_mean_error(workload, variant->candidate)
               : NAN;
}

/* Those of a higher order than `most_order` are left out. */
static const sg_variant *best_of(const sg_variants *variants, const sg_workload *workload,
                                 int most_order, bool by_distance) {
    const sg_tune_request *request = variants->request;
    const sg_variant *best = NULL;
    double least = INFINITY;
    int nearest = INT_MAX;
    for (const sg_variant *item = variants->items; item < variants->items + variants->count;
         item++) {
        const double error =
            item->is_baseline && item->order <= most_order ? error_of(workload, item) : NAN;
        const int distance =
            by_distance ? sg_distance_as_baseline(item, request, request->problem.order) : 0;
        if (isfinite(error) && (distance < nearest || (distance == nearest && error < least))) {
            best = item;
            least = error;
            nearest = distance;
        }
    }
    return best;
}

const sg_variant *sg_best_published(const sg_variants *variants, const sg_workload *workload) {
    return best_of(variants, workload, SG_MAX_ORDER, false);
}

const sg_variant *sg_best_published_of_order(const sg_variants *variants,
                                             const sg_workload *workload) {
    return best_of(variants, workload, SG_MAX_ORDER, true);
}

const sg_variant *sg_baseline(const sg_variants *variants, const sg_workload *workload) {
    const sg_variant *own = sg_best_published_of_order(variants, workload);
    const sg_variant *lower =
        own != NULL ? best_of(variants, workload, own->order - 1, false) : NULL;
    return error_of(workload, lower) < error_of(workload, own) ? lower : own;
}

static void try_variant(const sg_variants *variants, const sg_workload *workload,
                        sg_variant *variant) {
    if (variant == NULL) {
        return;
    }
    const sg_tune_candidate *candidate = sg_variant_candidate(variants, variant);
    const long steps = sg_nearest_steps(workload, candidate, workload->step_count - 1);
    sg_workload_request(workload, candidate, false);
    sg_queue_flush(workload->evaluator->queue);
    const double error = sg_error_known(workload->evaluator, candidate, steps, workload->cases);
    variant->is_tried = !isnan(error);
    variant->last = (sg_step_result){candidate, steps, error, false};
}

/* Each is judged by one run, and the baseline by a run on either side of equal cost. */
static void settle(const sg_variants *variants, const sg_workload *workload) {
    const sg_variant *measured = NULL;
    for (const sg_variant *best = NULL; (best = sg_baseline(variants, workload)) != measured;
         measured = best) {
        if (best == NULL) {
            return;
        }
        sg_workload_request(workload, best->candidate, true);
        sg_queue_flush(workload->evaluator->queue);
    }
}

static sg_variant *next_of_order(const sg_variants *variants, int order) {
    return sg_variants_nearest(variants, sg_distance_if_untried, order);
}

static void refuse_all(const sg_variants *variants, sg_queue *queue) {
    for (int i = 0; i < queue->journal->count; i++) {
        const sg_simulation *run = queue->journal->runs[i];
        if (run->is_used && run->values == NULL) {
            sg_queue_fault(
                queue, run,
                "%s, and no published scheme came through all the fitted cases; raise --steps%s",
                run->failure, variants->request->runs > 0 ? " or --runs" : "");
        }
    }
    sg_error error;
    sg_queue_fail(queue,
                  SG_FAIL(&error, SG_INVALID, "--runs leaves no run for the baseline; raise it"),
                  &error);
}

void sg_baselines_begin(const sg_variants *variants, const sg_workload *workload) {
    sg_queue *queue = workload->evaluator->queue;
    const int order = variants->request->problem.order;
    sg_budget_begin(queue->budget, SG_PHASE_ESSENTIAL);
    for (int i = 0; i < MOST_TRIED && sg_baseline(variants, workload) == NULL; i++) {
        try_variant(variants, workload,
                    i < MOST_TRIED - 1 ? next_of_order(variants, order)
                                       : sg_strang_variant(variants));
    }
    if (sg_baseline(variants, workload) == NULL) {
        refuse_all(variants, queue);
        return;
    }
    sg_budget_begin(queue->budget, SG_PHASE_RANKING);
    try_variant(variants, workload, sg_strang_variant(variants));
    settle(variants, workload);
    for (int i = 0; i < FIRST_TRIED; i++) {
        try_variant(variants, workload, next_of_order(variants, order));
    }
    for (int other = order - 2 + order % 2; other <= order + 2; other += 2) {
        sg_variant *variant = other >= 2 && other != order ? next_of_order(variants, other) : NULL;
        try_variant(variants, workload,
                    variant != NULL && variant->order == other ? variant : NULL);
    }
    settle(variants, workload);
}

static sg_variant *most_promising(const sg_variants *variants, const sg_workload *workload,
                                  sg_feature_map *map, const sg_surrogate *surrogate) {
    const sg_tune_request *request = variants->request;
    sg_variant *promising = NULL;
    double least = most_predicted_ratio;
    for (sg_variant *item = variants->items; item < variants->items + variants->count; item++) {
        if (sg_distance_if_untried(item, request, request->problem.order) > 0) {
            continue;
        }
        const double *features =
            sg_features_examine(map, sg_variant_candidate(variants, item)).features;
        const double ratio = features == NULL
                                 ? INFINITY
                                 : sg_form_size(&surrogate->fit.mean, features) *
                                       pow(item->step_cost / workload->step_cost, item->order);
        if (ratio < least) {
            least = ratio;
            promising = item;
        }
    }
    return promising;
}

void sg_baselines_follow_surrogate(const sg_variants *variants, const sg_workload *workload,
                                   sg_feature_map *map) {
    for (int i = 0;
         i < MOST_REVISIONS && sg_budget_schemes_left(workload->evaluator->queue->budget) > 0;
         i++) {
        sg_surrogate surrogate;
        sg_surrogate_init(&surrogate, map, workload, variants->candidates,
                          sg_best_published_of_order(variants, workload)->candidate);
        sg_variant *promising =
            surrogate.schemes > 0 ? most_promising(variants, workload, map, &surrogate) : NULL;
        sg_fit_clear(&surrogate.fit);
        if (promising == NULL) {
            break;
        }
        try_variant(variants, workload, promising);
    }
    settle(variants, workload);
}

void sg_baselines_follow_ranking(const sg_variants *variants, const sg_workload *workload) {
    const int last = workload->step_count - 1;
    const sg_queue *queue = workload->evaluator->queue;
    for (int i = 0;
         i < MOST_RANKED && sg_budget_schemes_left(queue->budget) > 1 && sg_queue_is_open(queue);
         i++) {
        const sg_ranking_goal goal = {
            sg_workload_error(workload, sg_baseline(variants, workload)->candidate, last),
            sg_workload_cost(workload, last), 0};
        sg_variant *variant = sg_ranking_next(variants, workload->evaluator, &goal);
        if (variant == NULL) {
            break;
        }
        try_variant(variants, workload, variant);
    }
    settle(variants, workload);
}
