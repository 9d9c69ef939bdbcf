#include "jobs/tune/tolerance/cheapest.h"

#include "jobs/tune/ranking.h"

#include <math.h>

/* Several schemes are screened at once, for --jobs, when the ranking has learnt from so many. */
enum { RUNS_PER_BATCH_SIZE = 20, MOST_BATCH = 8 };

/* So many schemes may fail to meet the tolerance before one does. */
enum { MOST_FIRST_TRIES = 6 };

static sg_step_result search_steps(const sg_cheapest *cheapest, const sg_tune_candidate *candidate,
                                   double first, double bound) {
    return sg_least_steps(
        cheapest->evaluator, candidate,
        &(sg_steps_request){.target = cheapest->target,
                            .cases = cheapest->cases,
                            .hardest = cheapest->hardest,
                            .first = first,
                            .most = sg_steps_below_cost(cheapest->evaluator, candidate, bound),
                            .tries_neighbours = true});
}

static void keep_if_cheaper(sg_step_result *best, const sg_step_result *result) {
    if (sg_step_result_cost(result) < sg_step_result_cost(best)) {
        *best = *result;
    }
}

static void offer(sg_cheapest *cheapest, const sg_step_result *result) {
    keep_if_cheaper(&cheapest->best, result);
    if (cheapest->best.is_met) {
        sg_progress_note_best(cheapest->evaluator->queue->progress,
                              sg_step_result_cost(&cheapest->best));
    }
}

sg_step_result sg_cheapest_try(sg_cheapest *cheapest, const sg_tune_candidate *candidate,
                               double first, double bound) {
    const sg_step_result result = search_steps(cheapest, candidate, first, bound);
    offer(cheapest, &result);
    return result;
}

static void take_result(sg_cheapest *cheapest, sg_variant *variant, const sg_step_result *result) {
    variant->last = *result;
    variant->is_confirmed = cheapest->is_final;
    if (variant->is_allowed) {
        offer(cheapest, result);
    }
    if (variant->is_allowed && variant->is_baseline) {
        keep_if_cheaper(&cheapest->published, result);
    }
}

void sg_cheapest_try_variant(sg_cheapest *cheapest, const sg_variants *variants,
                             sg_variant *variant, double first, double bound) {
    const sg_step_result result =
        search_steps(cheapest, sg_variant_candidate(variants, variant), first, bound);
    variant->is_tried = true;
    if (result.candidate != NULL) {
        take_result(cheapest, variant, &result);
    }
}

/* Of the allowed ones, a published scheme near the order. */
static int distance_as_first(const sg_variant *variant, const sg_tune_request *request, int order) {
    (void)request;
    return variant->is_allowed && !variant->is_tried
               ? 2 * abs(variant->order - order) + !variant->is_baseline
               : INT_MAX;
}

/* The reference's own runs give a first cost at no risk. Where it is not allowed, they give a
 * guess.
 */
void sg_cheapest_begin(sg_cheapest *fitted, const sg_variants *variants) {
    const sg_evaluator *evaluator = fitted->evaluator;
    const sg_tune_candidate *reference = evaluator->reference->candidate;
    long steps = sg_reference_steps(evaluator->reference, 1);
    while (steps % 2 == 0 &&
           sg_error_known(evaluator, reference, steps / 2, (sg_cases){1, 1}) <= fitted->target) {
        steps /= 2;
    }
    const double cost = sg_run_cost(reference, steps);
    sg_variant *variant = sg_variants_find(variants, reference);
    if (variant->is_allowed) {
        sg_cheapest_try_variant(fitted, variants, variant, (double)steps, cost * (1 + 1e-9));
    }
    sg_variant_distance *distance =
        variants->request->baseline != NULL ? sg_distance_if_untried : distance_as_first;
    for (int i = 0; i < MOST_FIRST_TRIES && !fitted->published.is_met; i++) {
        variant = sg_variants_nearest(variants, distance, reference->scheme.order);
        if (variant != NULL) {
            sg_cheapest_try_variant(fitted, variants, variant, cost / variant->step_cost, INFINITY);
        }
    }
}

static double bound_for(const sg_cheapest *cheapest, bool is_baseline) {
    return sg_step_result_cost(is_baseline && cheapest->published.is_met ? &cheapest->published
                                                                         : &cheapest->best);
}

bool sg_cheapest_screen(sg_cheapest *cheapest, const sg_variants *variants) {
    const sg_evaluator *evaluator = cheapest->evaluator;
    sg_queue *queue = evaluator->queue;
    sg_variant *batch[MOST_BATCH];
    for (int tried = 0, count = 1; count > 0; tried += count) {
        if (!sg_queue_is_open(queue) || sg_budget_schemes_left(queue->budget) == 0) {
            return false;
        }
        const sg_ranking_goal goal = {cheapest->target, bound_for(cheapest, true),
                                      bound_for(cheapest, false)};
        const int size = FLINT_MIN(MOST_BATCH, 1 + tried / RUNS_PER_BATCH_SIZE);
        for (count = 0;
             count < size && (batch[count] = sg_ranking_next(variants, evaluator, &goal)) != NULL;
             count++) {
            const sg_tune_candidate *candidate = sg_variant_candidate(variants, batch[count]);
            const long steps = sg_steps_below_cost(evaluator, candidate,
                                                   bound_for(cheapest, batch[count]->is_baseline));
            if (steps > 0) {
                sg_error_request(evaluator, candidate, steps,
                                 (sg_cases){FLINT_MAX(cheapest->hardest, 1), 1});
            }
        }
        sg_queue_flush(queue);
        for (int i = 0; i < count; i++) {
            sg_cheapest_try_variant(cheapest, variants, batch[i], INFINITY,
                                    batch[i]->is_baseline ? goal.baseline_cost : goal.other_cost);
        }
    }
    return true;
}

/* The largest error on the fitted cases; NAN unless all of them were run, and no case has missed.
 */
static double error_if_no_miss(const sg_cheapest *fitted, const sg_tune_candidate *candidate,
                               long steps) {
    double worst = 0;
    for (int number = 1; number <= fitted->cases.count + SG_MOST_HELD_OUT_CASES; number++) {
        const double error =
            sg_error_known(fitted->evaluator, candidate, steps, (sg_cases){number, 1});
        if (error > fitted->target || (isnan(error) && number <= fitted->cases.count)) {
            return NAN;
        }
        worst = number <= fitted->cases.count ? fmax(worst, error) : worst;
    }
    return worst;
}

sg_cheapest sg_cheapest_so_far(const sg_cheapest *fitted, const sg_variants *variants) {
    const sg_journal *journal = fitted->evaluator->queue->journal;
    sg_cheapest known = {.evaluator = fitted->evaluator,
                         .target = fitted->target,
                         .cases = fitted->cases,
                         .is_final = true};
    for (sg_variant *item = variants->items; item < variants->items + variants->count; item++) {
        sg_step_result least = {0};
        for (int i = 0; item->candidate != NULL && i < journal->count; i++) {
            const sg_run_key key = journal->runs[i]->key;
            const double error =
                key.table == item->candidate->key && key.steps % fitted->evaluator->step_unit == 0
                    ? error_if_no_miss(fitted, item->candidate, key.steps)
                    : NAN;
            keep_if_cheaper(&least,
                            &(sg_step_result){item->candidate, key.steps, error, !isnan(error)});
        }
        item->is_confirmed = false;
        if (least.is_met) {
            take_result(&known, item, &least);
        }
    }
    return known;
}
