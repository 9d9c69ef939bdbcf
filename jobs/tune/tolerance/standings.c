#include "jobs/tune/tolerance/standings.h"

#include "base/memory.h"
#include "jobs/tune/ranking.h"
#include "jobs/tune/report.h"

#include <math.h>
#include <stdlib.h>

/* Strang's scheme is run up to so many times the result's cost, in so many orders of operators. */
enum { MOST_STRANG_COST = 20, MOST_STRANG_VARIANTS = 6 };

static sg_scheme_standing standing_of(const sg_variants *variants, const sg_variant *variant,
                                      const sg_cheapest *cheapest) {
    sg_scheme_standing standing = sg_variant_standing(variants, variant);
    if (variant->is_confirmed && variant->last.is_met) {
        sg_report_figures(&standing, &variant->last, variant->last.error);
    } else if (variant->last.candidate != NULL) {
        const double unit = (double)cheapest->evaluator->step_unit;
        const double cost = sg_variant_estimate(variant, cheapest->evaluator, cheapest->target);
        const double steps = variant->last.is_met ? (double)variant->last.steps
                                                  : sg_steps_at_cost(variant->candidate, cost);
        standing.steps = unit * ceil(steps / unit);
        standing.cost = variant->step_cost * standing.steps + variant->candidate->processing_cost;
    }
    return standing;
}

/* Of the orders of its operators, those with the cheapest step are compared at one cost. */
static sg_variant *best_strang(const sg_cheapest *cheapest, const sg_variants *variants,
                               double cost) {
    const sg_evaluator *evaluator = cheapest->evaluator;
    sg_variant *best = NULL;
    double least = INFINITY;
    const sg_variant *last = NULL;
    for (int i = 0; i < MOST_STRANG_VARIANTS; i++) {
        sg_variant *next = NULL;
        for (sg_variant *item = variants->items; item < variants->items + variants->count; item++) {
            const bool is_later = last == NULL || item->step_cost > last->step_cost ||
                                  (item->step_cost == last->step_cost && item > last);
            if (sg_variant_is_strang(item) && is_later &&
                (next == NULL || item->step_cost < next->step_cost)) {
                next = item;
            }
        }
        if (next == NULL || (i > 0 && sg_budget_schemes_left(evaluator->queue->budget) < 16)) {
            break;
        }
        const sg_tune_candidate *candidate = sg_variant_candidate(variants, next);
        const long steps =
            FLINT_MAX(sg_steps_below_cost(evaluator, candidate, cost), evaluator->step_unit);
        const double error = next->is_confirmed && next->last.is_met
                                 ? NAN
                                 : sg_error_measure(evaluator, candidate, steps, (sg_cases){1, 1});
        next->last = isnan(error) ? next->last : (sg_step_result){candidate, steps, error, false};
        const double estimate = sg_variant_estimate(next, evaluator, cheapest->target);
        best = best == NULL || estimate < least ? next : best;
        least = fmin(least, estimate);
        last = next;
    }
    return best;
}

const sg_variant *sg_measure_strang(sg_tuning *tuning, sg_cheapest *cheapest,
                                    const sg_variants *variants) {
    const double cost = sg_step_result_cost(&cheapest->best);
    sg_variant *strang = best_strang(cheapest, variants, 3 * cost);
    const double estimate = sg_variant_estimate(strang, cheapest->evaluator, cheapest->target);
    if (!(strang->is_confirmed && strang->last.is_met)) {
        sg_cheapest_try_variant(cheapest, variants, strang,
                                (isnan(estimate) ? 6 * cost : estimate) / strang->step_cost,
                                MOST_STRANG_COST * cost * (1 + 1e-9));
    }
    tuning->strang = standing_of(variants, strang, cheapest);
    return strang;
}

static int compare_standings(const void *first_entry, const void *second_entry) {
    const sg_scheme_standing *first = first_entry;
    const sg_scheme_standing *second = second_entry;
    if (isnan(first->cost) != isnan(second->cost)) {
        return isnan(first->cost) ? 1 : -1;
    }
    return first->cost < second->cost   ? -1
           : first->cost > second->cost ? 1
                                        : second->is_measured - first->is_measured;
}

const sg_variant *sg_list_ranking(sg_tuning *tuning, const sg_cheapest *cheapest,
                                  const sg_variants *variants) {
    const sg_variant *best = NULL;
    tuning->ranking = SG_NEW(sg_scheme_standing, variants->count);
    for (const sg_variant *item = variants->items; item < variants->items + variants->count;
         item++) {
        if (item->last.candidate != NULL) {
            tuning->ranking[tuning->ranking_count++] = standing_of(variants, item, cheapest);
        }
        if (item->is_allowed && item->is_confirmed &&
            sg_step_result_cost(&item->last) <
                (best != NULL ? sg_step_result_cost(&best->last) : INFINITY)) {
            best = item;
        }
    }
    qsort(tuning->ranking, (size_t)tuning->ranking_count, sizeof(sg_scheme_standing),
          compare_standings);
    return best;
}
