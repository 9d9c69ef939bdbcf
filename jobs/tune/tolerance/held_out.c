#include "jobs/tune/tolerance/held_out.h"

#include "base/dense.h"
#include "base/memory.h"
#include "jobs/tune/tolerance/preflight.h"
#include "runtime/tune/reference.h"

#include <math.h>

/* One case is held out for each such share by which the error varies from case to case. */
static const double spread_per_case = 0.015;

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

sg_cheapest sg_hold_out(sg_reference_runs *reference, const sg_cheapest *fitted,
                        const sg_variants *variants) {
    const sg_evaluator *evaluator = fitted->evaluator;
    const sg_step_result *best = &fitted->best;
    const int most = sg_budget_held_out_cases(evaluator->queue->budget);
    const double tolerance = variants->request->tolerance;
    sg_cheapest all = {.evaluator = evaluator, .cases = fitted->cases, .is_final = true};
    double spread = sampling_error(evaluator, best);
    double largest = best->error;
    for (int count = 0; count < most && (count < 2 || count * spread_per_case < spread) &&
                        sg_least_known_error(evaluator) < tolerance;
         count++) {
        const int number = evaluator->cases + 1 + count;
        sg_preflight_case(reference, evaluator, variants->request, number);
        const double error =
            sg_error_measure(evaluator, best->candidate, best->steps, (sg_cases){number, 1});
        const bool is_unsure = sg_budget_schemes_left(evaluator->queue->budget) == 0 &&
                               !(sg_least_known_error(evaluator) < tolerance / 10);
        if (isnan(error) || isnan(reference->of_case[number].error) || is_unsure ||
            !sg_queue_is_open(evaluator->queue)) {
            reference->of_case[number].error = NAN;
            break;
        }
        all.cases.count++;
        all.hardest = error > largest ? number : all.hardest;
        largest = fmax(largest, error);
        spread = fmax(spread, fabs(log(error / best->error)) / 2);
    }
    all.target = tolerance - sg_least_known_error(evaluator);
    return all;
}

static sg_variant *cheapest_on_fitted_cases(const sg_variants *variants, bool needs_baseline) {
    sg_variant *next = NULL;
    double least = INFINITY;
    for (sg_variant *item = variants->items; item < variants->items + variants->count; item++) {
        if (item->is_allowed && !item->is_confirmed && (item->is_baseline || !needs_baseline) &&
            sg_step_result_cost(&item->last) < least) {
            least = sg_step_result_cost(&item->last);
            next = item;
        }
    }
    return next;
}

void sg_confirm_first(sg_cheapest *cheapest, const sg_cheapest *fitted,
                      const sg_variants *variants) {
    for (int needs_baseline = 1; needs_baseline >= 0; needs_baseline--) {
        const sg_step_result *found = needs_baseline ? &cheapest->published : &cheapest->best;
        sg_variant *variant = NULL;
        for (bool is_first = true;
             (is_first || !found->is_met) &&
             (variant = cheapest_on_fitted_cases(variants, needs_baseline)) != NULL;
             is_first = false) {
            sg_cheapest_try_variant(cheapest, variants, variant, (double)variant->last.steps,
                                    sg_step_result_cost(found));
            variant->last.is_met = variant->last.is_met && variant->is_confirmed;
        }
    }
    /* What the others showed on the fitted cases stays as an estimate for all. */
    const sg_step_result *best = &fitted->best;
    const double hardest = sg_error_known(fitted->evaluator, best->candidate, best->steps,
                                          (sg_cases){FLINT_MAX(cheapest->hardest, 1), 1});
    for (sg_variant *item = variants->items; item < variants->items + variants->count; item++) {
        if (!item->is_confirmed) {
            item->is_tried = item->last.is_met = false;
            item->last.error *= isfinite(hardest) ? fmax(1, hardest / best->error) : 1;
        }
    }
}
