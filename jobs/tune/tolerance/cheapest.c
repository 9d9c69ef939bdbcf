#include "jobs/tune/tolerance/cheapest.h"

#include "base/dense.h"
#include "base/memory.h"
#include "jobs/tune/ranking.h"
#include "jobs/tune/validation.h"

#include <math.h>

/* Several schemes are screened at once, for --jobs, when the ranking has learnt from so many. */
enum { RUNS_PER_BATCH_SIZE = 20, MOST_BATCH = 8 };

/* So many schemes may fail to meet the tolerance before one does. */
enum { MOST_FIRST_TRIES = 6 };

/* So many of the published schemes, and as many of the others, are run on the held-out cases. */
enum { MOST_CONFIRMED = 24 };

/* An estimate from a run near instability can be so many times too high. */
static const double estimate_slack = 1.5;

/* One case is held out for each such share by which the error varies from case to case. */
static const double spread_per_case = 0.015;

static sg_step_result search_steps(const sg_cheapest *cheapest, const sg_tune_candidate *candidate,
                                   double first, double bound) {
    return sg_least_steps(
        cheapest->evaluator, candidate,
        &(sg_steps_request){.target = cheapest->target,
                            .cases = cheapest->cases,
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

static double bound_for(const sg_cheapest *cheapest, const sg_variant *variant) {
    return sg_step_result_cost(variant->is_baseline ? &cheapest->published : &cheapest->best);
}

static int distance_as_first(const sg_variant *variant, const sg_tune_request *request, int order) {
    (void)request;
    return variant->is_allowed && !variant->is_tried
               ? 2 * abs(variant->order - order) + !variant->is_baseline
               : INT_MAX;
}

/* The reference's own runs give a first cost at no risk. Where it is not allowed, they give a
 * guess.
 */
static void begin(sg_cheapest *fitted, const sg_variants *variants) {
    const sg_evaluator *evaluator = fitted->evaluator;
    const sg_tune_candidate *reference = evaluator->reference->candidate;
    long steps = evaluator->reference->steps;
    while (steps % 2 == 0 &&
           sg_error_known(evaluator, reference, steps / 2, (sg_cases){1, 1}) <= fitted->target) {
        steps /= 2;
    }
    const double cost = sg_run_cost(reference, steps);
    sg_variant *variant = sg_variants_find(variants, reference);
    if (variant->is_allowed) {
        sg_cheapest_try_variant(fitted, variants, variant, (double)steps, cost * (1 + 1e-9));
    }
    for (int i = 0; i < MOST_FIRST_TRIES && !fitted->published.is_met; i++) {
        variant = sg_variants_nearest(variants,
                                      variants->request->baseline != NULL ? sg_distance_if_untried
                                                                          : distance_as_first,
                                      reference->scheme.order);
        if (variant != NULL) {
            sg_cheapest_try_variant(fitted, variants, variant, cost / variant->step_cost, INFINITY);
        }
    }
}

void sg_cheapest_screen(sg_cheapest *fitted, const sg_variants *variants) {
    const sg_evaluator *evaluator = fitted->evaluator;
    sg_queue *queue = evaluator->queue;
    begin(fitted, variants);
    sg_variant *batch[MOST_BATCH];
    double bounds[MOST_BATCH];
    for (int tried = 0, count = 1; count > 0 && fitted->best.is_met; tried += count) {
        const double best = sg_step_result_cost(&fitted->best);
        const sg_ranking_goal goal = {
            fitted->target,
            fitted->published.is_met ? sg_step_result_cost(&fitted->published) : best, best};
        const int size = FLINT_MIN(MOST_BATCH, 1 + tried / RUNS_PER_BATCH_SIZE);
        for (count = 0;
             count < size && sg_queue_is_open(queue) && sg_budget_schemes_left(queue->budget) > 0 &&
             (batch[count] = sg_ranking_next(variants, evaluator, &goal)) != NULL;
             count++) {
            const sg_tune_candidate *candidate = sg_variant_candidate(variants, batch[count]);
            /* One that ties on the fitted cases may win on the held-out ones. */
            bounds[count] =
                (batch[count]->is_baseline ? goal.baseline_cost : goal.other_cost) * (1 + 1e-9);
            const long steps = sg_steps_below_cost(evaluator, candidate, bounds[count]);
            if (steps > 0) {
                sg_error_request(evaluator, candidate, steps, (sg_cases){1, 1});
            }
        }
        sg_queue_flush(queue);
        for (int i = 0; i < count; i++) {
            sg_cheapest_try_variant(fitted, variants, batch[i], INFINITY, bounds[i]);
        }
    }
}

/* The standard error of a root mean square, as a share of it. It is large where a few of the
 * numbers carry most of it, as with the energy errors of trajectories. */
static double sampling_error(const sg_evaluator *evaluator, const sg_step_result *result) {
    const int count = evaluator->cases * evaluator->values;
    double *errors = SG_NEW(double, count);
    double squares = 0;
    double fourths = 0;
    const bool is_known = sg_error_vector(errors, evaluator, result->candidate, result->steps);
    const double largest = sg_max_norm(errors, count);
    for (int i = 0; is_known && largest > 0 && i < count; i++) {
        squares += pow(errors[i] / largest, 2);
        fourths += pow(errors[i] / largest, 4);
    }
    sg_free(errors);
    return squares > 0 ? sqrt(evaluator->cases * fourths) / squares / 2 : 0;
}

static int count_held_out(const sg_evaluator *evaluator, const sg_step_result *result) {
    const int most = sg_budget_held_out_cases(evaluator->queue->budget);
    const double fitted =
        sg_error_known(evaluator, result->candidate, result->steps, sg_fitted_cases(evaluator));
    double spread = sampling_error(evaluator, result);
    int count = 0;
    while (count < most && (count < 2 || count * spread_per_case < spread)) {
        const double error = sg_error_measure(evaluator, result->candidate, result->steps,
                                              (sg_cases){evaluator->cases + 1 + count, 1});
        if (isnan(error)) {
            break;
        }
        spread = fmax(spread, fabs(log(error / fitted)) / 2);
        count++;
    }
    return count;
}

/* Of those that are not confirmed yet and may be below the cost that they have to beat. */
static sg_variant *next_to_confirm(const sg_cheapest *confirmed, const sg_variants *variants,
                                   bool is_baseline) {
    sg_variant *next = NULL;
    double least = INFINITY;
    for (sg_variant *item = variants->items; item < variants->items + variants->count; item++) {
        const double estimate =
            item->last.is_met ? sg_step_result_cost(&item->last)
                              : sg_variant_estimate(item, confirmed->evaluator, confirmed->target);
        const double bound = bound_for(confirmed, item);
        if (item->is_allowed && !item->is_confirmed && item->is_baseline == is_baseline &&
            estimate < fmin(least, estimate_slack * bound) &&
            item->last.steps - item->last.is_met <
                sg_steps_below_cost(confirmed->evaluator, item->candidate, bound)) {
            least = estimate;
            next = item;
        }
    }
    return next;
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

/* Where no case can be held out, or no run is left to confirm a scheme: the cheapest of the runs so
 * far. */
static sg_cheapest unconfirmed(const sg_cheapest *fitted, const sg_variants *variants) {
    const sg_journal *journal = fitted->evaluator->queue->journal;
    sg_cheapest known = {fitted->evaluator, fitted->target, fitted->cases, {0}, {0}};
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
        item->is_confirmed = least.is_met;
        if (least.is_met) {
            take_result(&known, item, &least);
        }
    }
    return known;
}

sg_cheapest sg_cheapest_confirm(bool *ignores_case, const sg_cheapest *fitted,
                                const sg_variants *variants) {
    const sg_evaluator *evaluator = fitted->evaluator;
    *ignores_case = sg_ignores_case(evaluator, fitted->best.candidate, fitted->best.steps);
    const int held_out = *ignores_case ? 0 : count_held_out(evaluator, &fitted->best);
    if (held_out == 0) {
        return unconfirmed(fitted, variants);
    }
    sg_cheapest confirmed = {evaluator, fitted->target, {1, evaluator->cases + held_out}, {0}, {0}};
    for (int i = 0; i < 2 * MOST_CONFIRMED; i++) {
        sg_variant *variant = next_to_confirm(&confirmed, variants, i % 2 == 0);
        if (variant == NULL) {
            continue;
        }
        const sg_step_result screened = variant->last;
        const bool is_first = !confirmed.best.is_met; /* without it there is no result */
        if (is_first) {
            sg_budget_begin(evaluator->queue->budget, SG_PHASE_ESSENTIAL);
        }
        variant->last = (sg_step_result){0};
        sg_cheapest_try_variant(
            &confirmed, variants, variant,
            screened.is_met ? (double)screened.steps
                            : sg_steps_for_error(&screened, confirmed.target, variant->order),
            bound_for(&confirmed, variant));
        variant->is_confirmed = true;
        if (variant->last.candidate == NULL) {
            variant->last = screened;
            variant->last.is_met = false;
        }
        if (is_first) {
            sg_budget_begin(evaluator->queue->budget, SG_PHASE_CONFIRMING);
        }
    }
    const sg_queue *queue = evaluator->queue;
    const bool is_cut_short = !sg_queue_is_open(queue) || sg_budget_is_spent(queue->budget);
    return !confirmed.best.is_met && is_cut_short ? unconfirmed(fitted, variants) : confirmed;
}
