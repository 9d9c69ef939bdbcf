#include "jobs/tune/tolerance/plan.h"

#include "base/file.h"
#include "base/memory.h"
#include "jobs/tune/plot.h"
#include "jobs/tune/report.h"
#include "jobs/tune/tolerance/doubts.h"
#include "jobs/tune/tolerance/fitting.h"
#include "jobs/tune/tolerance/held_out.h"
#include "jobs/tune/tolerance/preflight.h"
#include "jobs/tune/tolerance/standings.h"
#include "jobs/tune/validation.h"
#include "runtime/tune/reference.h"

#include <math.h>

/* Of the tolerance: if the least error that can be measured is larger, nothing can be shown to meet
 * it. */
static const double most_limit = 0.5;

static void report_miss(sg_tuning *tuning, sg_error *miss, const sg_variants *variants,
                        const sg_step_result *reached, const char *cause, const char *evidence) {
    tuning->cause = cause;
    sg_error_set(miss, "the tolerance %g cannot be met. %s", tuning->tolerance, evidence);
    if (reached->candidate != NULL && isfinite(reached->error)) {
        sg_report_name_result(tuning, variants, reached->candidate);
        sg_report_figures(&tuning->result, reached, reached->error);
        sg_report_add_scheme(tuning, variants, reached->candidate, reached->steps,
                             tuning->result.cost);
        sg_error_set(
            miss, "%s The best that was reached is an error of about %.1e, by %s with %ld steps.",
            miss->message, reached->error, sg_standing_label(&tuning->result).text, reached->steps);
    }
    char *best = tuning->directory != NULL ? sg_format("%s/best.json", tuning->directory) : NULL;
    if (best != NULL && sg_path_exists(best)) {
        sg_error_set(miss, "%s %.200s is still that of an earlier tuning.", miss->message, best);
    }
    sg_free(best);
}

static void report_short(sg_tuning *tuning, sg_error *miss, const sg_variants *variants,
                         const sg_budget *budget, const sg_step_result *reached) {
    sg_phrase evidence = {
        "No allowed scheme that was tried stayed within it on all cases; lift a restriction."};
    if (sg_budget_is_spent(budget)) {
        snprintf(evidence.text, sizeof evidence.text,
                 "The %d runs did not get there; raise --runs.", budget->limit);
    }
    report_miss(tuning, miss, variants, reached, sg_budget_is_spent(budget) ? "runs" : "schemes",
                evidence.text);
}

static void report_limit(sg_tuning *tuning, sg_error *miss, const sg_variants *variants,
                         const sg_evaluator *evaluator) {
    const sg_reference_runs *reference = evaluator->reference;
    const int number = sg_reference_worst_case(reference);
    const long steps = sg_reference_steps(reference, number);
    const sg_step_result reached = {
        reference->candidate, steps,
        isnan(sg_reference_error(reference)) ? NAN : sg_least_known_error(evaluator), false};
    const sg_simulation *next =
        sg_queue_find(evaluator->queue, reference->candidate, 2 * steps, number);
    sg_budget_begin(evaluator->queue->budget, SG_PHASE_ESSENTIAL);
    if (next != NULL && next->values == NULL) {
        char *failure = sg_plain_text(next->failure, 200);
        char *evidence = sg_format("With %ld steps, which the reference needs, the simulator %s.",
                                   next->key.steps, failure);
        report_miss(tuning, miss, variants, &reached, "failed-run", evidence);
        sg_free(evidence);
        sg_free(failure);
    } else if (sg_budget_is_spent(evaluator->queue->budget)) {
        report_short(tuning, miss, variants, evaluator->queue->budget, &reached);
    } else {
        const sg_accuracy_limit limit = sg_accuracy_limit_find(evaluator, variants->candidates);
        report_miss(tuning, miss, variants, &reached, limit.kind, limit.evidence);
    }
}

static sg_step_result nearest_miss(const sg_variants *variants) {
    const double tolerance = variants->request->tolerance;
    sg_step_result nearest = {.error = INFINITY};
    for (const sg_variant *item = variants->items; item < variants->items + variants->count;
         item++) {
        if (item->last.candidate != NULL && item->last.error > tolerance &&
            item->last.error < nearest.error) {
            nearest = item->last;
        }
    }
    return nearest;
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
    const sg_variant *strang = sg_measure_strang(tuning, cheapest, variants);
    sg_report_name_result(tuning, variants, best->candidate);
    sg_report_figures(&tuning->result, best,
                      fmax(limit, sg_error_known(evaluator, best->candidate, best->steps,
                                                 (sg_cases){number, 1})));
    const sg_step_result *published = &cheapest->published;
    if (published->is_met) {
        tuning->baseline =
            sg_variant_standing(variants, sg_variants_find(variants, published->candidate));
        sg_report_figures(&tuning->baseline, published,
                          fmax(limit, sg_error_known(evaluator, published->candidate,
                                                     published->steps, (sg_cases){number, 1})));
    }
    tuning->is_baseline_best = best->candidate == published->candidate;
    tuning->reach = (sg_reach){.held_out_cases = cheapest->cases.count - evaluator->cases,
                               .worst_error = fmax(limit, best->error)};
    sg_measure_reach(&tuning->reach, evaluator, best, number, tuning->tolerance);
    sg_doubt_reach(tuning);
    sg_doubt_order(tuning, variants, evaluator, best, number);
    sg_doubt_outputs(tuning, evaluator, best);
    sg_doubt_accuracy(tuning, evaluator, variants->candidates);
    sg_doubt_failures(tuning, variants, evaluator, NULL);
    if (variants->request->plot != NULL && published->is_met) {
        sg_measure_reach(&(sg_reach){0}, evaluator, published, number, tuning->tolerance);
    }
    sg_tuning_plot(tuning, variants, evaluator,
                   (sg_plotted_schemes){best->candidate, published->candidate, strang->candidate});
}

static bool is_out_of_reach(const sg_evaluator *evaluator, double tolerance) {
    return isnan(sg_reference_error(evaluator->reference)) ||
           sg_least_known_error(evaluator) > most_limit * tolerance;
}

/* A short survey on the fitted cases finds a good scheme, with which the held-out cases are chosen.
 * The ranking then runs on all of them. */
static sg_cheapest search_catalog(sg_search_facts *facts, sg_reference_runs *reference,
                                  const sg_evaluator *evaluator, const sg_variants *variants) {
    sg_queue *queue = evaluator->queue;
    const double tolerance = variants->request->tolerance;
    sg_cheapest fitted = {.evaluator = evaluator,
                          .target = tolerance - sg_least_known_error(evaluator),
                          .cases = sg_fitted_cases(evaluator)};
    sg_budget_begin(queue->budget, SG_PHASE_ESSENTIAL);
    sg_cheapest_begin(&fitted, variants);
    if (!fitted.best.is_met) {
        return fitted;
    }
    sg_budget_begin(queue->budget, SG_PHASE_SURVEYING);
    sg_cheapest_screen(&fitted, variants);
    sg_budget_begin(queue->budget, SG_PHASE_HOLDING_OUT);
    facts->ignores_case = sg_ignores_case(evaluator, fitted.best.candidate, fitted.best.steps);
    sg_cheapest cheapest = facts->ignores_case ? fitted : sg_hold_out(reference, &fitted, variants);
    if (is_out_of_reach(evaluator, tolerance)) {
        return cheapest;
    }
    if (cheapest.cases.count > evaluator->cases) {
        sg_budget_begin(queue->budget, SG_PHASE_ESSENTIAL);
        sg_confirm_first(&cheapest, &fitted, variants);
    }
    if (cheapest.cases.count == evaluator->cases ||
        (!cheapest.best.is_met &&
         (!sg_queue_is_open(queue) || sg_budget_is_spent(queue->budget)))) {
        cheapest = sg_cheapest_so_far(&fitted, variants);
    }
    sg_budget_begin(queue->budget, SG_PHASE_RANKING);
    facts->is_cut_short = cheapest.best.is_met && !sg_cheapest_screen(&cheapest, variants);
    return cheapest;
}

void sg_tune_to_tolerance(sg_tuning *tuning, sg_evaluator *evaluator, sg_reference_runs *reference,
                          const sg_variants *variants, sg_error *miss) {
    sg_queue *queue = evaluator->queue;
    sg_progress_expect(queue->progress, queue->budget->limit, 0);
    sg_preflight_to_tolerance(evaluator, reference, variants);
    tuning->cases = evaluator->cases;
    sg_search_facts facts = {0};
    sg_cheapest cheapest = {0};
    if (sg_queue_is_open(queue) && !is_out_of_reach(evaluator, tuning->tolerance)) {
        cheapest = search_catalog(&facts, reference, evaluator, variants);
    }
    if (!cheapest.best.is_met) {
        const sg_step_result reached = nearest_miss(variants);
        if (sg_queue_is_open(queue) && is_out_of_reach(evaluator, tuning->tolerance)) {
            report_limit(tuning, miss, variants, evaluator);
        } else if (sg_queue_is_open(queue)) {
            report_short(tuning, miss, variants, queue->budget, &reached);
        }
        return;
    }
    sg_progress_say(queue->progress, "The catalog's cheapest scheme is %.60s, at a cost of %g",
                    cheapest.best.candidate->scheme.name, sg_step_result_cost(&cheapest.best));
    sg_budget_begin(queue->budget, SG_PHASE_DIRECT_FITTING);
    sg_tolerance_fit(&facts, &cheapest, variants);
    validate(tuning, &cheapest, variants);
    if (tuning->reach.held_out_cases == 0) {
        sg_doubt_no_held_out(tuning, evaluator, facts.ignores_case);
    }
    sg_doubt_search(tuning, evaluator, &facts);
    const sg_variant *catalog = sg_list_ranking(tuning, &cheapest, variants);
    sg_report_add_scheme(tuning, variants, cheapest.best.candidate, cheapest.best.steps,
                         tuning->result.cost);
    if (tuning->is_fitted && catalog != NULL && variants->request->effort.top > 1) {
        sg_report_add_scheme(tuning, variants, catalog->candidate, catalog->last.steps,
                             sg_step_result_cost(&catalog->last));
    }
    tuning->results.distinct = tuning->results.count;
}
