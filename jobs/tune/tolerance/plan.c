#include "jobs/tune/tolerance/plan.h"

#include "base/memory.h"
#include "jobs/tune/plot.h"
#include "jobs/tune/preflight.h"
#include "jobs/tune/report.h"
#include "jobs/tune/tolerance/doubts.h"
#include "jobs/tune/tolerance/fitting.h"
#include "jobs/tune/tolerance/standings.h"
#include "jobs/tune/validation.h"
#include "runtime/tune/reference.h"

#include <math.h>

/* Of the reference. A run of a built-in problem cannot be stopped. */
enum { MOST_REFERENCE_STEPS = 20 << 16, MOST_BUILTIN_STEPS = 20 << 12 };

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
    sg_doubt_accuracy(tuning, evaluator, variants->candidates);
    sg_doubt_failures(tuning, variants, evaluator, NULL);
    if (variants->request->plot != NULL && published->is_met) {
        sg_measure_reach(&(sg_reach){0}, evaluator, published, number, tuning->tolerance);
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
