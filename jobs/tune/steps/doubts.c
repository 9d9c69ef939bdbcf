#include "jobs/tune/steps/doubts.h"

#include "base/memory.h"
#include "jobs/tune/steps/baselines.h"
#include "runtime/tune/reference.h"

#include <math.h>

/* An error is not known where the reference's own, or the noise, is more than this share of it. */
static const double most_uncertainty = 0.3;

static const double most_misfit = 0.3;

/* Of the held-out ratio over the fitted one. */
static const double most_loss = 5;

/* Half the step gains 2^order. A scheme that gains so many times more was unstable. */
static const double unstable_gain = 300;

static bool doubt_stability(sg_tuning *tuning, const sg_workload *workload, int case_number,
                            const sg_tune_candidate *baseline) {
    const sg_evaluator *evaluator = workload->evaluator;
    const sg_workload half =
        sg_workload_at(workload, 2 * sg_workload_most_steps(workload), case_number);
    const double error = tuning->baseline.error;
    const double gain = error / sg_workload_error(&half, baseline, 0);
    const double size = sg_evaluator_scale(evaluator, evaluator->size);
    /* Values that are themselves errors, as of the energy, have no size to compare with. */
    const bool has_size = size > 10 * sg_least_known_error(evaluator) && evaluator->size > 1e-9;
    const bool is_large = has_size && error > most_uncertainty * size;
    const double usual_gain = unstable_gain * pow(2, baseline->scheme.order);
    const bool is_unstable = gain > (is_large ? usual_gain : usual_gain * usual_gain);
    const bool is_saturated = is_large && (gain < 1.6 || error < 10 * size);
    if (!is_unstable && !is_saturated) {
        return true;
    }
    sg_tuning_doubt(
        tuning, "unstable", true,
        "The step is too large for the baseline: its error is %.1e, and %.1e at half the step. No "
        "ratio to it means anything. Raise --steps, or let --tolerance choose them.",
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
        sg_tuning_doubt(
            tuning, "overfit", ratios->held_out > 1,
            "The ratio is %.2g on the fitted data and %.2g on the held-out case, so the scheme is "
            "fitted to the particular data. Fit more --cases, or print more numbers.",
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
                        "solutions could only be compared. Give it more stages, or a lower order.");
    } else if (budget->is_given && sg_budget_is_short(budget) && fit->schemes < fit->features) {
        sg_tuning_doubt(tuning, "few-runs", false,
                        "Only %d schemes were run for %d features%s, so more --runs may gain more.",
                        fit->schemes, fit->features,
                        isnan(sg_reference_error(workload->evaluator->reference))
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
                        "result's error at equal cost. --tolerance compares all orders.",
                        sg_variant_label(variants, best).text, best->order, ratio);
    }
}
