#include "jobs/tune/doubts.h"

#include "base/memory.h"
#include "jobs/tune/steps/baselines.h"
#include "jobs/tune/validation.h"
#include "runtime/tune/reference.h"

#include <math.h>

/* An error is not known where the reference's own, or the noise, is more than this share of it. */
static const double most_uncertainty = 0.3;

static const double most_misfit = 0.3;

/* Of the held-out ratio over the fitted one. */
static const double most_loss = 5;

/* Half the step gains 2^order. A scheme that gains so many times more was unstable. */
static const double unstable_gain = 300;

enum { MOST_NAMED = 8 };

static sg_standing_text label_of(const sg_variants *variants, const sg_variant *variant) {
    const sg_standing standing = sg_variant_standing(variants, variant);
    const sg_standing_text label = sg_standing_label(&standing);
    sg_free(standing.name);
    return label;
}

static int distance_if_structured(const sg_variant *variant, const sg_tune_request *request,
                                  int order) {
    (void)request;
    return variant->order > variant->adapted->general_order &&
                   !variant->adapted->scheme.table.structure.is_processed
               ? abs(variant->order - order)
               : INT_MAX;
}

void sg_doubt_order(sg_tuning *tuning, const sg_variants *variants, const sg_evaluator *evaluator,
                    const sg_step_result *result, int case_number) {
    const sg_structure *structure = &variants->request->problem.structure;
    const bool has_trees = sg_kind_traits(structure->kind)->has_trees;
    const sg_tune_candidate *candidate = result->candidate;
    long steps = result->steps;
    tuning->observed_order =
        sg_observe_scheme_order(evaluator, candidate, steps, case_number, has_trees);
    double order = tuning->observed_order;
    sg_variant *other = has_trees && tuning->tolerance > 0 &&
                                !(order < candidate->scheme.order - SG_ORDER_SHORTFALL)
                            ? sg_variants_nearest(variants, distance_if_structured, 6)
                            : NULL;
    if (other != NULL) { /* the result need not rest on the structure, but its rivals do */
        const long unit = evaluator->step_unit;
        candidate = sg_variant_candidate(variants, other);
        steps =
            unit * (long)ceil(sg_steps_at_cost(candidate, sg_run_cost(result->candidate, steps)) /
                              (double)(2 * unit));
        order = sg_observe_scheme_order(evaluator, candidate, steps, case_number, true);
    }
    if (order < candidate->scheme.order - SG_ORDER_SHORTFALL) {
        sg_tuning_doubt(
            tuning, "order", false,
            "As the step is halved, the simulator shows order %.1f for %s, which has order %d. %s",
            order, other != NULL ? label_of(variants, other).text : "the result",
            candidate->scheme.order,
            !has_trees ? "Each flow must be exact, with the time advanced in one of them; a stiff "
                         "problem also lowers the order."
            : structure->has_gradient
                ? "Under rkn, A must be the drift and advance the time, B must be the kick, and a "
                  "gradient g adds 2 g h^3 f'(q) M f(q) to p."
                : "Under rkn, A must be the drift and advance the time, and B must be the kick.");
    }
}

/* A run at other steps than the simulator takes is expected to fail. */
static const sg_simulation *failed_run(const sg_evaluator *evaluator,
                                       const sg_tune_candidate *candidate, bool counts_blow_ups) {
    const sg_queue *queue = evaluator->queue;
    const long unit = evaluator->step_unit > 0 ? evaluator->step_unit : queue->regular_steps;
    const sg_simulation *failed = NULL;
    for (int i = 0; i < queue->journal->count; i++) {
        const sg_simulation *run = queue->journal->runs[i];
        if (run->is_used && run->values == NULL && run->key.table == candidate->key &&
            run->key.steps % unit == 0 && (counts_blow_ups || !sg_simulation_blew_up(run)) &&
            (failed == NULL || run->key.case_number < failed->key.case_number)) {
            failed = run;
        }
    }
    return failed;
}

typedef struct {
    sg_text text;
    int count;
} failure_list;

static void name_failure(failure_list *list, const sg_standing_text *label,
                         const sg_simulation *run) {
    if (list->count++ < MOST_NAMED) {
        char *failure = sg_plain_text(run->failure, 200);
        sg_text_printf(&list->text, "With %s at %ld steps on case %d, the simulator %s. ",
                       label->text, run->key.steps, run->key.case_number, failure);
        sg_free(failure);
    }
}

static void raise_failures(sg_tuning *tuning, failure_list *list, const char *kind, bool is_grave,
                           const char *ending) {
    if (list->count > MOST_NAMED) {
        sg_text_printf(&list->text, "It failed with %d more. ", list->count - MOST_NAMED);
    }
    if (list->count > 0) {
        sg_tuning_doubt(tuning, kind, is_grave, "%s%s", list->text.bytes, ending);
    }
    sg_text_clear(&list->text);
}

/* Under --tolerance, schemes are run until they blow up, and that is no news. */
void sg_doubt_failures(sg_tuning *tuning, const sg_variants *variants,
                       const sg_evaluator *evaluator, const sg_workload *workload) {
    failure_list lost = {0};
    failure_list others = {0};
    bool is_grave = false;
    for (const sg_variant *item = variants->items; item < variants->items + variants->count;
         item++) {
        const sg_simulation *run = item->candidate != NULL
                                       ? failed_run(evaluator, item->candidate, workload != NULL)
                                       : NULL;
        if (run == NULL || (workload != NULL && 3 * sg_run_cost(item->candidate, run->key.steps) <
                                                    2 * sg_workload_cost(workload, 0))) {
            continue;
        }
        const bool is_lost = workload != NULL && item->is_baseline && item->is_tried &&
                             run->key.case_number <= evaluator->cases &&
                             !isfinite(sg_workload_mean_error(workload, item->candidate));
        const sg_standing_text label = label_of(variants, item);
        name_failure(is_lost ? &lost : &others, &label, run);
        is_grave = is_grave || (is_lost && !sg_simulation_blew_up(run));
    }
    raise_failures(tuning, &lost, "baseline-lost", is_grave,
                   "The baseline is only the best of the others.");
    raise_failures(tuning, &others, "failed-run", false,
                   workload != NULL ? "The tuning went on without that."
                                    : "That was taken for too large a step.");
}

static bool doubt_stability(sg_tuning *tuning, const sg_workload *workload, int case_number,
                            const sg_tune_candidate *baseline) {
    const sg_evaluator *evaluator = workload->evaluator;
    const sg_workload half =
        sg_workload_at(workload, 2 * sg_workload_most_steps(workload), case_number);
    const double error = tuning->baseline.error;
    const double gain = error / sg_workload_error(&half, baseline, 0);
    const double size = sg_evaluator_scale(evaluator, evaluator->size);
    const bool is_unstable =
        gain > unstable_gain * pow(2, baseline->scheme.order) && error > most_uncertainty * size;
    /* Values that are themselves errors, as of the energy, have no size to compare with. */
    const bool is_saturated = error > most_uncertainty * size && (gain < 1.6 || error < 10 * size);
    if (!is_unstable && !is_saturated) {
        return true;
    }
    sg_tuning_doubt(tuning, "unstable", true,
                    "The step is too large for the baseline: its error is %.1e, and %.1e at half "
                    "the step. No ratio to it "
                    "means anything. Raise --steps, or let --tolerance choose them.",
                    error, error / gain);
    tuning->ratios = (sg_ratios){NAN, NAN, NAN, NAN, NAN};
    return false;
}

bool sg_doubt_measurement(sg_tuning *tuning, const sg_variants *variants,
                          const sg_workload *workload, int case_number,
                          const sg_tune_candidate *winner) {
    const sg_evaluator *evaluator = workload->evaluator;
    const sg_tune_candidate *baseline = sg_baseline(variants, workload)->candidate;
    const double limit = fmax(sg_least_known_error(evaluator),
                              sg_evaluator_scale(evaluator, SG_LAST_BITS * evaluator->size) / 10);
    const double least = sg_workload_error(workload, winner, workload->step_count - 1);
    const double usual = sg_workload_error(workload, baseline, workload->step_count - 1);
    const bool is_lost = limit > most_uncertainty * usual;
    if (limit > most_uncertainty * least || is_lost) {
        const sg_accuracy_limit found = sg_accuracy_limit_find(evaluator, variants->candidates);
        sg_tuning_doubt(tuning, found.kind, is_lost,
                        "%s error, %.1e, is near the least that can be measured, so %s. %s",
                        is_lost ? "The baseline's" : "The best", is_lost ? usual : least,
                        is_lost ? "no scheme can be told from another"
                                : "the true ratio may be another",
                        found.evidence);
    }
    return !is_lost && doubt_stability(tuning, workload, case_number, baseline);
}

void sg_doubt_no_held_out(sg_tuning *tuning, const sg_evaluator *evaluator, bool ignores_case) {
    const sg_queue *queue = evaluator->queue;
    const sg_simulation *reference = sg_queue_find(
        queue, evaluator->reference->candidate, evaluator->reference->steps, evaluator->cases + 1);
    const char *reason = ignores_case ? "The simulator ignores CASE"
                         : reference != NULL && reference->values == NULL
                             ? "The reference failed on the held-out case"
                         : !sg_queue_is_open(queue)
                             ? "The tuning was stopped before a case was held out"
                         : queue->budget->is_given && sg_budget_is_short(queue->budget)
                             ? "--runs left too few runs for a held-out case"
                             : "The baseline failed on the held-out case";
    sg_tuning_doubt(tuning, "no-held-out", false,
                    "%s, so nothing shows whether the result holds on other data.", reason);
}

static void doubt_transfer(sg_tuning *tuning, const sg_workload *workload,
                           const sg_tune_candidate *winner, bool ignores_case) {
    const sg_evaluator *evaluator = workload->evaluator;
    const sg_ratios *ratios = &tuning->ratios;
    if (isnan(ratios->held_out)) {
        sg_doubt_no_held_out(tuning, evaluator, ignores_case);
    } else if (isinf(ratios->held_out)) {
        const sg_simulation *run =
            sg_queue_find(evaluator->queue, winner, workload->steps[0], evaluator->cases + 1);
        char *failure =
            sg_plain_text(run != NULL && run->failure != NULL ? run->failure : "failed", 200);
        sg_tuning_doubt(tuning, "overfit", true,
                        "With the tuned scheme on case %d, which is held out, the simulator %s. "
                        "Fit more --cases, or raise --steps.",
                        evaluator->cases + 1, failure);
        sg_free(failure);
    } else if ((ratios->held_out > 1 && ratios->fitted < 1) ||
               ratios->held_out > most_loss * ratios->fitted) {
        sg_tuning_doubt(tuning, "overfit", ratios->held_out > 1,
                        "The ratio is %.2g on the fitted data and %.2g on the held-out case, so "
                        "the scheme is fitted to the "
                        "particular data. Fit more --cases, or print more numbers.",
                        ratios->fitted, ratios->held_out);
    }
    const bool is_half = !(ratios->double_step > 1);
    if (ratios->fitted < 1 && (ratios->half_step > 1 || ratios->double_step > 1)) {
        const long most = sg_workload_most_steps(workload);
        sg_tuning_doubt(
            tuning, "step", false,
            "At %s the step the baseline is better. To run there too, tune with --steps %ld,%ld.",
            is_half ? "half" : "twice", is_half ? workload->steps[0] : workload->steps[0] / 2,
            is_half ? 2 * most : most);
    }
}

void sg_doubt_fit(sg_tuning *tuning, const sg_workload *workload, const sg_tune_candidate *winner,
                  bool ignores_case) {
    const sg_fit_facts *fit = &tuning->fit;
    const sg_budget *budget = workload->evaluator->queue->budget;
    if (!fit->has_freedom) {
        sg_tuning_doubt(tuning, "no-freedom", false,
                        "The order conditions leave this problem no free parameter, so its few "
                        "solutions could only be compared. "
                        "Give it more stages, or a lower order.");
    } else if (budget->is_given && sg_budget_is_short(budget) && fit->schemes < fit->features) {
        sg_tuning_doubt(tuning, "few-runs", false,
                        "Only %d schemes were run for %d features%s, so more --runs may gain more.",
                        fit->schemes, fit->features,
                        isnan(workload->evaluator->reference->error)
                            ? ", and the reference was not checked"
                            : "");
    }
    if (fit->misfit > most_misfit) {
        sg_tuning_doubt(
            tuning, "misfit", false,
            "The two leading error terms miss a typical run by %.0f%% of its error, so %s.",
            100 * fit->misfit,
            fit->is_direct ? "the errors were also fitted directly, which finds only the minima "
                             "near its starts"
                           : "a better scheme may have been missed");
    }
    if (tuning->is_fitted) {
        doubt_transfer(tuning, workload, winner, ignores_case);
    }
}

void sg_doubt_baseline(sg_tuning *tuning, const sg_variants *variants, const sg_workload *workload,
                       const sg_tune_candidate *winner) {
    const sg_tune_request *request = variants->request;
    const sg_variant *baseline = sg_baseline(variants, workload);
    const sg_variant *strang = sg_strang_variant(variants);
    const sg_variant *best = sg_best_published(variants, workload);
    if (request->baseline != NULL) {
        const double ratio =
            strang->is_tried ? sg_workload_ratio(workload, baseline->candidate, strang->candidate)
                             : NAN;
        if (ratio > 1.01) {
            sg_tuning_doubt(tuning, "baseline-weak", true,
                            "At this step the baseline has %.3g times the error of Strang's scheme "
                            "at equal cost. Leave out --baseline.",
                            ratio);
        }
        return;
    }
    if (baseline->order != request->problem.order) {
        sg_tuning_doubt(
            tuning, "baseline-order", false, "%s, so the baseline has order %d.",
            baseline != sg_best_published_of_order(variants, workload)
                ? "At this step a lower order beats the published schemes of yours that were run"
                : "No published scheme of this order ran on the simulator",
            baseline->order);
    }
    const double ratio = sg_workload_ratio(workload, best->candidate, winner);
    if (best->order != request->problem.order && ratio < 1) {
        sg_tuning_doubt(tuning, "other-order", false,
                        "Another order is cheaper here: %s, of order %d, has %.2g times the "
                        "result's error at equal cost. "
                        "--tolerance compares all orders.",
                        label_of(variants, best).text, best->order, ratio);
    }
}
