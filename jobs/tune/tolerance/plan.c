#include "jobs/tune/tolerance/plan.h"

#include "base/memory.h"
#include "jobs/tune/doubts.h"
#include "jobs/tune/plot.h"
#include "jobs/tune/preflight.h"
#include "jobs/tune/ranking.h"
#include "jobs/tune/report.h"
#include "jobs/tune/tolerance/fitting.h"
#include "jobs/tune/validation.h"
#include "runtime/tune/reference.h"

#include <math.h>
#include <stdlib.h>

/* Of the reference. A run of a built-in problem cannot be stopped. */
enum { MOST_REFERENCE_STEPS = 20 << 16, MOST_BUILTIN_STEPS = 20 << 12 };

/* Of the tolerance, for the least error that can be measured: past the first it is worth a word,
 * and past the second the tolerance cannot be shown to be met. */
static const double notable_limit = 0.1;
static const double most_limit = 0.5;

/* Strang's scheme is run up to so many times the result's cost, in so many orders of operators. */
enum { MOST_STRANG_COST = 20, MOST_STRANG_VARIANTS = 6 };

/* A step that is larger by less than the first, with an error of more than so many tolerances. */
static const double slightly_larger = 1.26;
static const double failing = 100;

static const double notable_overfit = 3;

static void set_figures(sg_standing *standing, const sg_step_result *result, double error) {
    standing->steps = (double)result->steps;
    standing->cost = sg_run_cost(result->candidate, result->steps);
    standing->error = error;
    standing->is_measured = true;
}

static void report_miss(sg_tuning *tuning, sg_error *miss, const sg_variants *variants,
                        const sg_step_result *reached, const char *cause, const char *evidence) {
    tuning->cause = cause;
    sg_error_set(miss, "the tolerance %g cannot be met. %s", tuning->tolerance, evidence);
    if (reached->candidate != NULL && isfinite(reached->error)) {
        sg_report_name_result(tuning, variants, reached->candidate);
        set_figures(&tuning->result, reached, reached->error);
        sg_report_add_scheme(tuning, variants, reached->candidate, reached->steps,
                             tuning->result.cost);
        sg_error_set(
            miss, "%s The best that was reached is an error of about %.1e, by %s with %ld steps.",
            miss->message, reached->error, sg_standing_label(&tuning->result).text, reached->steps);
    }
}

static void report_short(sg_tuning *tuning, sg_error *miss, const sg_variants *variants,
                         const sg_queue *queue, const sg_step_result *reached) {
    sg_phrase evidence;
    snprintf(
        evidence.text, sizeof evidence.text,
        sg_budget_is_spent(queue->budget) || queue->budget->is_given
            ? "The %d runs did not get there; raise --runs."
            : "In %d runs, no allowed scheme stayed within it on all cases; lift a restriction.",
        queue->budget->used);
    report_miss(tuning, miss, variants, reached,
                queue->budget->is_given || sg_budget_is_spent(queue->budget) ? "runs" : "schemes",
                evidence.text);
}

static void report_limit(sg_tuning *tuning, sg_error *miss, const sg_variants *variants,
                         const sg_evaluator *evaluator) {
    const sg_reference_runs *reference = evaluator->reference;
    const sg_step_result reached = {reference->candidate, reference->steps,
                                    isnan(reference->error) ? NAN : sg_least_known_error(evaluator),
                                    false};
    const sg_simulation *next =
        sg_queue_find(evaluator->queue, reference->candidate, 2 * reference->steps, 1);
    sg_budget_begin(evaluator->queue->budget, SG_PHASE_ESSENTIAL);
    if (next != NULL && next->values == NULL) {
        char *failure = sg_plain_text(next->failure, 200);
        char *evidence = sg_format("With %ld steps, which the reference needs, the simulator %s.",
                                   next->key.steps, failure);
        report_miss(tuning, miss, variants, &reached, "failed-run", evidence);
        sg_free(evidence);
        sg_free(failure);
    } else if (sg_budget_is_spent(evaluator->queue->budget)) {
        report_short(tuning, miss, variants, evaluator->queue, &reached);
    } else {
        const sg_accuracy_limit limit = sg_accuracy_limit_find(evaluator, variants->candidates);
        report_miss(tuning, miss, variants, &reached, limit.kind, limit.evidence);
    }
}

static sg_step_result nearest_miss(const sg_variants *variants) {
    sg_step_result nearest = {.error = INFINITY};
    for (const sg_variant *item = variants->items; item < variants->items + variants->count;
         item++) {
        if (item->last.candidate != NULL && !item->last.is_met &&
            item->last.error < nearest.error) {
            nearest = item->last;
        }
    }
    return nearest;
}

static sg_standing standing_of(const sg_variants *variants, const sg_variant *variant,
                               const sg_cheapest *cheapest) {
    sg_standing standing = sg_variant_standing(variants, variant);
    if (variant->is_confirmed && variant->last.is_met) {
        set_figures(&standing, &variant->last, variant->last.error);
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

static const sg_variant *measure_strang(sg_tuning *tuning, sg_cheapest *cheapest,
                                        const sg_variants *variants) {
    const double cost = sg_step_result_cost(&cheapest->best);
    sg_variant *strang = best_strang(cheapest, variants, 3 * cost);
    const double estimate = sg_variant_estimate(strang, cheapest->evaluator, cheapest->target);
    if (!(strang->is_confirmed && strang->last.is_met)) {
        sg_cheapest_try_variant(cheapest, variants, strang,
                                (isnan(estimate) ? 6 * cost : estimate) / strang->step_cost,
                                MOST_STRANG_COST * cost * (1 + 1e-9));
        strang->is_confirmed = true;
    }
    tuning->strang = standing_of(variants, strang, cheapest);
    return strang;
}

static int compare_standings(const void *first_entry, const void *second_entry) {
    const sg_standing *first = first_entry;
    const sg_standing *second = second_entry;
    if (isnan(first->cost) != isnan(second->cost)) {
        return isnan(first->cost) ? 1 : -1;
    }
    return first->cost < second->cost   ? -1
           : first->cost > second->cost ? 1
                                        : second->is_measured - first->is_measured;
}

/* Returns the catalog's cheapest scheme, published or not. */
static const sg_variant *list_ranking(sg_tuning *tuning, const sg_cheapest *cheapest,
                                      const sg_variants *variants) {
    const sg_variant *best = NULL;
    tuning->ranking = SG_NEW(sg_standing, variants->count);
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
    qsort(tuning->ranking, (size_t)tuning->ranking_count, sizeof(sg_standing), compare_standings);
    return best;
}

static void doubt_reach(sg_tuning *tuning) {
    const sg_reach *reach = &tuning->reach;
    const double steps = tuning->result.steps;
    const sg_nearby_run *edge = NULL;
    const sg_nearby_run *finer = NULL;
    for (const sg_nearby_run *run = reach->nearby; run < reach->nearby + reach->nearby_count;
         run++) {
        const double ratio = steps / (double)run->steps;
        edge = ratio > 1 && ratio < slightly_larger && run->error > failing * tuning->tolerance
                   ? run
                   : edge;
        finer = ratio < 1 && run->error > tuning->tolerance ? run : finer;
    }
    if (edge != NULL) {
        sg_tuning_doubt(tuning, "edge", false,
                        "The result is near the edge of stability: with %ld steps, which are "
                        "%.0f%% larger, %s. A stiffer "
                        "problem needs more steps.",
                        edge->steps, 100 * (steps / (double)edge->steps - 1),
                        isinf(edge->error) ? "the run fails"
                                           : "the error is over 100 times the tolerance");
    }
    if (finer != NULL) {
        sg_tuning_doubt(tuning, "step", false,
                        "More steps are not safer here: with %ld the error is %.1e. Error terms "
                        "cancel at the result's step size, "
                        "so keep to that, or tune again with -p 4.",
                        finer->steps, finer->error);
    }
}

static void doubt_search(sg_tuning *tuning, const sg_evaluator *evaluator,
                         const sg_tolerance_fit_facts *facts) {
    const sg_queue *queue = evaluator->queue;
    if (!sg_queue_is_open(queue)) {
        sg_tuning_doubt(tuning, "stopped", false,
                        "The tuning was stopped, so a cheaper scheme may exist%s.",
                        tuning->directory != NULL ? "; the same command resumes" : "");
    } else if (facts->is_cut_short && queue->budget->is_given) {
        sg_tuning_doubt(
            tuning, "few-runs", false,
            "The fits were still gaining when --runs ended them, so more may gain more.");
    }
    if (facts->worst_overfit > notable_overfit && !tuning->is_fitted) {
        sg_tuning_doubt(tuning, "overfit", false,
                        "A fitted scheme had %.2g times its error on a held-out case, and was not "
                        "taken. Fit more --cases, or "
                        "print more numbers.",
                        facts->worst_overfit);
    } else if (facts->lacks_values) {
        sg_tuning_doubt(tuning, "few-values", false,
                        "The fitted cases give %d number%s, too few to fit the longer schemes. Fit "
                        "more --cases, or print more numbers.",
                        evaluator->cases * evaluator->values,
                        evaluator->cases * evaluator->values == 1 ? "" : "s");
    }
}

static void validate(sg_tuning *tuning, sg_cheapest *cheapest, const sg_variants *variants) {
    const sg_evaluator *evaluator = cheapest->evaluator;
    const int number = FLINT_MIN(cheapest->cases.count, evaluator->cases + 1);
    const double limit = sg_least_known_error(evaluator);
    sg_budget_begin(evaluator->queue->budget, SG_PHASE_VALIDATING);
    sg_progress_expect(evaluator->queue->progress, 0, 0);
    const sg_step_result *best = &cheapest->best;
    /* Where runs are short, Strang's cost can be estimated and the reach cannot. Strang's scheme
     * may still become the result, so the reach is read again. */
    sg_measure_reach(&(sg_reach){0}, evaluator, best, number, tuning->tolerance);
    const sg_variant *strang = measure_strang(tuning, cheapest, variants);
    sg_report_name_result(tuning, variants, best->candidate);
    set_figures(&tuning->result, best,
                fmax(limit, sg_error_known(evaluator, best->candidate, best->steps,
                                           (sg_cases){number, 1})));
    const sg_step_result *published = &cheapest->published;
    if (published->is_met) {
        tuning->baseline =
            sg_variant_standing(variants, sg_variants_find(variants, published->candidate));
        set_figures(&tuning->baseline, published,
                    fmax(limit, sg_error_known(evaluator, published->candidate, published->steps,
                                               (sg_cases){number, 1})));
    }
    tuning->is_baseline_best = best->candidate == published->candidate;
    tuning->reach = (sg_reach){.held_out_cases = cheapest->cases.count - evaluator->cases,
                               .worst_error = fmax(limit, best->error)};
    sg_measure_reach(&tuning->reach, evaluator, best, number, tuning->tolerance);
    doubt_reach(tuning);
    sg_doubt_order(tuning, variants, evaluator, best, number);
    if (limit > notable_limit * tuning->tolerance) {
        const sg_accuracy_limit found = sg_accuracy_limit_find(evaluator, variants->candidates);
        sg_tuning_doubt(
            tuning,
            sg_queue_is_open(evaluator->queue) && !sg_budget_is_spent(evaluator->queue->budget)
                ? found.kind
                : "reference",
            false,
            "Errors are known only to %.1e, and the result keeps that much below the tolerance. %s",
            limit,
            sg_queue_is_open(evaluator->queue) && !sg_budget_is_spent(evaluator->queue->budget)
                ? found.evidence
                : "More runs would make the reference surer.");
    }
    sg_doubt_failures(tuning, variants, evaluator, NULL);
    for (int i = 0;
         variants->request->plot != NULL && published->is_met && i < tuning->reach.nearby_count;
         i++) {
        const double steps =
            (double)published->steps * (double)tuning->reach.nearby[i].steps / (double)best->steps;
        sg_error_measure(evaluator, published->candidate,
                         evaluator->step_unit * (long)ceil(steps / (double)evaluator->step_unit),
                         (sg_cases){number, 1});
    }
    sg_tuning_plot(tuning, variants, evaluator,
                   (sg_plotted_schemes){best->candidate, published->candidate, strang->candidate});
}

void sg_tune_to_tolerance(sg_tuning *tuning, sg_evaluator *evaluator, sg_reference_runs *reference,
                          const sg_variants *variants, sg_error *miss) {
    sg_queue *queue = evaluator->queue;
    sg_progress_expect(queue->progress, queue->budget->limit, 0);
    sg_preflight_to_tolerance(evaluator, reference, variants,
                              variants->request->testbed != NULL ? MOST_BUILTIN_STEPS
                                                                 : MOST_REFERENCE_STEPS);
    tuning->cases = evaluator->cases;
    if (!sg_queue_is_open(queue)) {
        return;
    }
    if (isnan(reference->error) ||
        sg_least_known_error(evaluator) > most_limit * tuning->tolerance) {
        report_limit(tuning, miss, variants, evaluator);
        return;
    }
    sg_cheapest fitted = {evaluator,
                          tuning->tolerance - sg_least_known_error(evaluator),
                          sg_fitted_cases(evaluator),
                          {0},
                          {0}};
    sg_budget_begin(queue->budget, SG_PHASE_RANKING);
    sg_cheapest_screen(&fitted, variants);
    sg_budget_begin(queue->budget, SG_PHASE_CONFIRMING);
    bool ignores_case = false;
    sg_cheapest cheapest =
        fitted.best.is_met ? sg_cheapest_confirm(&ignores_case, &fitted, variants) : fitted;
    if (!cheapest.best.is_met) {
        const sg_step_result reached = nearest_miss(variants);
        if (sg_queue_is_open(queue)) {
            report_short(tuning, miss, variants, queue, &reached);
        }
        return;
    }
    sg_progress_say(queue->progress, "The catalog's cheapest scheme is %.60s, at a cost of %g",
                    cheapest.best.candidate->scheme.name, sg_step_result_cost(&cheapest.best));
    sg_budget_begin(queue->budget, SG_PHASE_DIRECT_FITTING);
    const sg_tolerance_fit_facts facts = sg_tolerance_fit(&cheapest, variants);
    validate(tuning, &cheapest, variants);
    if (tuning->reach.held_out_cases == 0) {
        sg_doubt_no_held_out(tuning, evaluator, ignores_case);
    }
    doubt_search(tuning, evaluator, &facts);
    const sg_variant *catalog = list_ranking(tuning, &cheapest, variants);
    sg_report_add_scheme(tuning, variants, cheapest.best.candidate, cheapest.best.steps,
                         tuning->result.cost);
    if (tuning->is_fitted && catalog != NULL && variants->request->effort.top > 1) {
        sg_report_add_scheme(tuning, variants, catalog->candidate, catalog->last.steps,
                             sg_step_result_cost(&catalog->last));
    }
    tuning->results.distinct = tuning->results.count;
}
