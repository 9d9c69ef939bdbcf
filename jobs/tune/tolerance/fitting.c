#include "jobs/tune/tolerance/fitting.h"

#include "base/memory.h"
#include "jobs/tune/ranking.h"
#include "runtime/tune/direct_fit.h"
#include "scheme/cost.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_FITS = 24, FITS_PER_LENGTH = 2, MOST_DIRECTIONS = 32 };

/* A scheme is repeated up to this many Strang steps. */
enum { MOST_REPEATED_CYCLES = 14 };

/* A fit needs so many values for each of its parameters. */
enum { VALUES_PER_DIRECTION = 2 };

/* A fitted scheme's error goes with about this power of the step size, whatever its order. */
static const double least_slope = 6;

/* The share of its cost that a fit is expected to come down to: at first, and after it has met the
 * tolerance. Each parameter takes a run for each Jacobian, and lowers a fit's claim to the runs. */
static const double first_hope = 0.6;
static const double renewed_hope = 0.72;
static const double price_of_direction = 0.006;

/* When no fit promises enough, the runs that are left go to those that would with this factor. */
static const double second_chance = 0.85;

/* Otherwise its last gain is expected to come so many times again. */
enum { HOPED_ITERATIONS = 6 };

/* An iteration that leaves more of the error has reached a minimum. */
static const double stalled = 0.96;

/* The steps are lowered until the error is so many times too large, but by no more than this share.
 */
static const double overshoot = 1.8;
static const double most_lowering = 0.2;

/* A fit whose error is so many times larger on a held-out case than the catalog's best has it is
 * given up. */
static const double hopeless_overfit = 4;

typedef struct {
    const sg_variant *variant;
    int times;  /* that it is repeated */
    int length; /* its flows then */
    double estimate;
} fit_start;

typedef struct {
    sg_family family;
    sg_direct_fit direct;
    long steps;
    double slope;
    double estimate; /* of its cost at the tolerance */
    double hope;
    double overfit; /* the largest error of all cases, over that of the fitted ones */
    double most_overfit;
    bool is_over;
} length_fit;

static int compare_starts(const void *first_entry, const void *second_entry) {
    const fit_start *first = first_entry;
    const fit_start *second = second_entry;
    if (first->estimate != second->estimate) {
        return first->estimate < second->estimate ? -1 : 1;
    }
    return first->variant != second->variant ? (first->variant < second->variant ? -1 : 1)
                                             : first->times - second->times;
}

/* Returns their count, the best first. A repetition has more freedom and no less cost. */
static int list_starts(fit_start *starts, const sg_cheapest *cheapest,
                       const sg_variants *variants) {
    const int cycle = 2 * (variants->request->problem.operators - 1);
    int count = 0;
    for (const sg_variant *item = variants->items; item < variants->items + variants->count;
         item++) {
        const double estimate = sg_variant_estimate(item, cheapest->evaluator, cheapest->target);
        if (!item->is_allowed || isnan(estimate)) {
            continue;
        }
        const int flows = sg_table_merged_exponentials(&item->candidate->scheme.table);
        const int most = sg_scheme_has_processor(&item->candidate->scheme)
                             ? 1
                             : MOST_REPEATED_CYCLES * cycle / flows;
        for (int times = 1; times <= FLINT_MAX(most, 1); times++) {
            starts[count++] =
                (fit_start){item, times, times * flows, estimate * (times > 1 ? 1.05 : 1)};
        }
    }
    qsort(starts, (size_t)count, sizeof *starts, compare_starts);
    return count;
}

static long round_steps(const sg_evaluator *evaluator, double steps) {
    const long unit = evaluator->step_unit;
    return unit * (long)fmax(1, floor(fmin(steps, SG_MOST_STEPS) / (double)unit));
}

/* Only consistency is kept, unless the user asks for an order: at one step size, the other
 * conditions are better spent on the error itself. */
static bool fit_init(length_fit *fit, const fit_start *start, const sg_cheapest *cheapest,
                     const sg_variants *variants) {
    const sg_tune_request *request = variants->request;
    const sg_scheme *scheme = &start->variant->candidate->scheme;
    sg_problem kind = request->problem;
    kind.ansatz = request->limits.has_ansatz ? kind.ansatz : SG_SYMMETRIC;
    kind.order = FLINT_MAX(2, kind.order + (sg_problem_is_symmetric(&kind) ? kind.order % 2 : 0));
    kind.structure.is_processed = false;
    sg_flows flows;
    sg_flows_read(&flows, &scheme->table);
    sg_error ignored;
    if ((sg_scheme_has_processor(scheme) && kind.order > 2) ||
        !sg_flows_repeat(&flows, start->times) ||
        sg_family_init_around(&fit->family, &flows, &kind, &request->wanted.restrictions,
                              &ignored) != SG_OK) {
        return false;
    }
    fit->family.processed = sg_scheme_has_processor(scheme) ? scheme : NULL;
    if (!sg_direct_fit_init(&fit->direct, &fit->family, &flows, cheapest->evaluator,
                            variants->candidates)) {
        sg_family_clear(&fit->family);
        return false;
    }
    const sg_tune_candidate *candidate = fit->direct.candidate;
    const double cost = fmax(sg_step_result_cost(&cheapest->best) * (1 - 1e-9),
                             start->estimate * (1 - most_lowering));
    fit->steps =
        round_steps(cheapest->evaluator, sg_steps_at_cost(candidate, fmin(cost, start->estimate)));
    fit->slope = fmax(least_slope, start->variant->order);
    fit->estimate = start->estimate;
    fit->hope = first_hope;
    fit->is_over = fit->direct.directions > MOST_DIRECTIONS ||
                   !sg_limits_allow_length(&request->limits, candidate->scheme.table.stages);
    return true;
}

static void fit_clear(length_fit *fit) {
    sg_direct_fit_clear(&fit->direct);
    sg_family_clear(&fit->family);
}

/* Returns their count. */
static int begin_fits(length_fit *fits, sg_search_facts *facts, const sg_cheapest *cheapest,
                      const sg_variants *variants) {
    const sg_evaluator *evaluator = cheapest->evaluator;
    fit_start *starts = SG_NEW(fit_start, variants->count * MOST_REPEATED_CYCLES * 2);
    const int start_count = list_starts(starts, cheapest, variants);
    int of_length[SG_MAX_COEFFICIENTS + 1] = {0};
    int count = 0;
    for (const fit_start *start = starts;
         start < starts + start_count && count < MOST_FITS &&
         second_chance * first_hope * start->estimate < sg_step_result_cost(&cheapest->best);
         start++) {
        length_fit *fit = &fits[count];
        if (of_length[start->length] == FITS_PER_LENGTH ||
            !fit_init(fit, start, cheapest, variants)) {
            continue;
        }
        const bool lacks_values =
            VALUES_PER_DIRECTION * fit->direct.directions > evaluator->cases * evaluator->values;
        facts->lacks_values = facts->lacks_values || (lacks_values && !fit->is_over);
        if (fit->is_over || lacks_values) {
            fit_clear(fit);
            continue;
        }
        of_length[start->length]++;
        count++;
    }
    sg_free(starts);
    return count;
}

/* The steps are whole, so a fit has to come down to the next cost below the best. */
static length_fit *most_promising(length_fit *fits, int count, const sg_cheapest *cheapest,
                                  double optimism) {
    length_fit *best = NULL;
    double least = INFINITY;
    for (length_fit *fit = fits; fit < fits + count; fit++) {
        const sg_tune_candidate *candidate = fit->direct.candidate;
        const long steps = sg_steps_below_cost(cheapest->evaluator, candidate,
                                               sg_step_result_cost(&cheapest->best));
        const double promise = optimism * fit->hope * fit->estimate;
        const double claim = promise * (1 + price_of_direction * fit->direct.directions);
        if (!fit->is_over && steps > 0 && promise < sg_run_cost(candidate, steps) &&
            claim < least) {
            least = claim;
            best = fit;
        }
    }
    return best;
}

static sg_step_result on_fitted_cases(const length_fit *fit, const sg_evaluator *evaluator) {
    return (sg_step_result){fit->direct.candidate, fit->steps,
                            sg_error_worst(evaluator, fit->direct.candidate, fit->steps,
                                           sg_fitted_cases(evaluator), INFINITY),
                            false};
}

/* The held-out cases are dear, so the fitted ones find the steps to try on them. Returns the steps
 * that met the goal on those, or 0. */
static long challenge(length_fit *fit, sg_cheapest *cheapest, double first) {
    const sg_evaluator *evaluator = cheapest->evaluator;
    const sg_tune_candidate *candidate = fit->direct.candidate;
    const double bound = sg_step_result_cost(&cheapest->best);
    const sg_step_result fitted = sg_least_steps(
        evaluator, candidate,
        &(sg_steps_request){.target = cheapest->target / fit->overfit,
                            .cases = sg_fitted_cases(evaluator),
                            .first = first,
                            .most = sg_steps_below_cost(evaluator, candidate, bound)});
    if (!fitted.is_met) {
        return 0;
    }
    const double worst =
        sg_error_worst(evaluator, candidate, fitted.steps, cheapest->cases, cheapest->target);
    fit->overfit = worst > cheapest->target ? fmax(fit->overfit, worst / fitted.error)
                                            : fmax(1, worst / fitted.error);
    if (sg_cheapest_try(cheapest, candidate, (double)fitted.steps, bound).is_met) {
        sg_progress_say(evaluator->queue->progress, "A fitted scheme of %d stages costs %g",
                        candidate->scheme.table.stages, sg_step_result_cost(&cheapest->best));
    }
    return fitted.steps;
}

/* Returns false if the budget does not allow it. */
static bool advance(length_fit *fit, sg_cheapest *cheapest) {
    const sg_evaluator *evaluator = cheapest->evaluator;
    const double share =
        sg_direct_fit_iterate(&fit->direct, &(sg_fit_target){{fit->steps}, {1}, 1});
    const sg_step_result result =
        isnan(share) ? (sg_step_result){.error = NAN} : on_fitted_cases(fit, evaluator);
    if (!isfinite(result.error)) {
        fit->is_over = true;
        return !isnan(result.error);
    }
    double steps = sg_steps_for_error(&result, cheapest->target / fit->overfit, fit->slope);
    const bool is_met = result.error * fit->overfit <= cheapest->target;
    if (steps < 1.02 * (double)sg_steps_below_cost(evaluator, result.candidate,
                                                   sg_step_result_cost(&cheapest->best))) {
        const long least = challenge(fit, cheapest, steps);
        steps = sg_steps_for_error(&result, cheapest->target / fit->overfit, fit->slope);
        fit->steps = least > 0 ? FLINT_MIN(fit->steps, least) : fit->steps;
    }
    fit->estimate = result.candidate->step_cost * steps + result.candidate->processing_cost;
    if (is_met && result.error * fit->overfit <= cheapest->target) {
        const long fewer = round_steps(evaluator, fmax(steps / pow(overshoot, 1 / fit->slope),
                                                       (1 - most_lowering) * (double)fit->steps));
        fit->steps = FLINT_MIN(fewer, fit->steps - evaluator->step_unit);
        fit->hope = renewed_hope;
        fit->is_over = fit->steps == 0;
    } else {
        fit->hope = fmax(renewed_hope, pow(share, HOPED_ITERATIONS / fit->slope));
        fit->is_over = share > stalled || !(fit->overfit < fit->most_overfit);
    }
    return true;
}

void sg_tolerance_fit(sg_search_facts *facts, sg_cheapest *cheapest, const sg_variants *variants) {
    const sg_evaluator *evaluator = cheapest->evaluator;
    sg_queue *queue = evaluator->queue;
    length_fit *fits = SG_NEW(length_fit, MOST_FITS);
    const int count = begin_fits(fits, facts, cheapest, variants);
    const double fitted = sg_error_worst(evaluator, cheapest->best.candidate, cheapest->best.steps,
                                         sg_fitted_cases(evaluator), INFINITY);
    const double usual_overfit = fmax(1, cheapest->best.error / fitted);
    for (int i = 0; i < count; i++) {
        fits[i].overfit = usual_overfit;
        fits[i].most_overfit = hopeless_overfit * usual_overfit;
    }
    while (sg_queue_is_open(queue)) {
        length_fit *fit = most_promising(fits, count, cheapest, 1);
        fit = fit != NULL ? fit : most_promising(fits, count, cheapest, second_chance);
        if (fit == NULL) {
            break;
        }
        facts->is_cut_short = !advance(fit, cheapest) || facts->is_cut_short;
        facts->worst_overfit = fmax(facts->worst_overfit, fit->overfit / usual_overfit);
    }
    for (int i = 0; i < count; i++) {
        fit_clear(&fits[i]);
    }
    sg_free(fits);
}
