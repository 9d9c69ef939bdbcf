#include "jobs/tune/doubts.h"

#include "base/memory.h"
#include "base/plain_text.h"
#include "runtime/tune/errors.h"
#include "runtime/tune/queue.h"

#include <math.h>

/* An error is not known where the reference's own, or the noise, is more than this share of it. */
static const double most_blur = 0.3;

static const double most_misfit = 0.3;

/* Of the held-out ratio over the fitted one. */
static const double most_loss = 5;

/* Of the size of the values: differences below this may be rounding. */
static const double rounding = 3e-13;

SG_PRINTF(4)
static void add(sg_tuning *tuning, const char *kind, bool is_grave, const char *format, ...) {
    sg_text message = {0};
    va_list values;
    va_start(values, format);
    sg_text_vprintf(&message, format, values);
    va_end(values);
    tuning->doubts[tuning->doubt_count++] = (sg_doubt){kind, is_grave, sg_text_take(&message)};
}

static double baseline_error(const sg_lab *lab) {
    return sg_error_at_cost(lab, lab->baseline,
                            sg_fitted_course(lab, lab->request->step_count - 1));
}

static double rounding_of(const sg_lab *lab) {
    return rounding * sg_simulation_size(sg_lab_find(lab, lab->reference, lab->reference_steps, 1));
}

bool sg_reference_is_lost(const sg_lab *lab) {
    return lab->reference_error > most_blur * baseline_error(lab);
}

/* Returns whether there is one. It then explains any misfit. */
static bool doubt_measurement(sg_tuning *tuning, const sg_lab *lab) {
    const double least = sg_least_error(lab);
    const bool is_lost = sg_reference_is_lost(lab);
    const bool is_blurred = fmax(lab->reference_error, lab->noise) > most_blur * least;
    if (least < rounding_of(lab) && (is_blurred || !(tuning->misfit < most_misfit))) {
        add(tuning, "rounding", is_lost || baseline_error(lab) < rounding_of(lab),
            "The errors, down to %.1e, are near rounding. Take fewer --steps.", least);
    } else if (lab->noise > most_blur * least) {
        add(tuning, "noise", false,
            "The best error, %.1e, is near the simulator's noise or last digit, %.1e, so the true "
            "ratio may be another. Take fewer --steps.",
            least, lab->noise);
    } else if (is_lost) {
        add(tuning, "chaos", true,
            "The reference does not converge: with %ld steps it is still unsure by %.1e, and the "
            "baseline's error is %.1e. The run is chaotic and too long, or its times depend on "
            "STEPS. Tune on a shorter time.",
            lab->reference_steps, lab->reference_error, baseline_error(lab));
    } else if (is_blurred) {
        add(tuning, "reference", false,
            "The best error, %.1e, is near that of the reference, %.1e, so the true ratio may be "
            "another.",
            least, lab->reference_error);
    } else {
        return false;
    }
    return true;
}

static const char *structure_advice(const sg_structure *structure) {
    if (structure->kind != SG_RKN) {
        return "";
    }
    return structure->has_gradient
               ? " Or the flows are others than rkn needs: A is the drift, B the kick, and a "
                 "gradient g adds 2 g h^3 f'(q) M f(q) to p."
               : " Or the flows are others than rkn needs: A is the drift, and B the kick.";
}

static void doubt_fit(sg_tuning *tuning, const sg_lab *lab) {
    const sg_verdict *verdict = &tuning->verdict;
    const bool is_short_of_runs = lab->request->runs > 0 && sg_orders_left(lab) < 8 &&
                                  tuning->fitted_schemes < tuning->features;
    const bool is_unsettled = verdict->baseline_order < 0.7 && verdict->baseline_error > 0;
    if (is_unsettled || (tuning->misfit > most_misfit && !is_short_of_runs &&
                         tuning->fitted_schemes >= FLINT_MIN(tuning->features, 12))) {
        add(tuning, "chaos", true,
            "The errors do not follow the leading error terms: %s. The run is chaotic and too "
            "long, or the step is too large. Tune on a shorter time, or with more --steps.%s",
            is_unsettled ? "the baseline's hardly falls at half the step"
                         : "the fit misses a typical run by much of its error",
            structure_advice(&lab->request->problem.structure));
    } else if (is_short_of_runs) {
        add(tuning, "few-runs", false,
            "Only %d schemes were run for %d features%s, so more --runs may gain more.",
            tuning->fitted_schemes, tuning->features,
            isnan(lab->reference_error) ? ", and the reference was not checked" : "");
    }
}

static void add_failure(sg_tuning *tuning, const sg_lab *lab) {
    const int number = lab->cases + 1;
    const sg_simulation *run = sg_lab_find(lab, sg_winner(lab), lab->request->steps[0], number);
    char *failure =
        sg_plain_text(run != NULL && run->failure != NULL ? run->failure : "failed", 200);
    add(tuning, "overfit", true,
        "With the tuned scheme on case %d, which is held out, the simulator %s. Fit more --cases, "
        "or raise --steps.",
        number, failure);
    sg_free(failure);
}

static void doubt_transfer(sg_tuning *tuning, const sg_lab *lab) {
    const sg_verdict *verdict = &tuning->verdict;
    const double held_out = verdict->held_out_ratio;
    if (verdict->ignores_case) {
        add(tuning, "no-held-out", false,
            "The simulator ignores CASE, so nothing shows whether the gain holds on other data.");
    } else if (isnan(held_out)) {
        add(tuning, "no-held-out", false,
            "%s case %d, so nothing shows whether the gain holds on other data.",
            sg_orders_left(lab) > 0 ? "The baseline or the reference failed on"
                                    : "--runs left too few runs for",
            verdict->cases + 1);
    } else if (isinf(held_out)) {
        add_failure(tuning, lab);
    } else if (held_out > 1 || held_out > most_loss * verdict->ratio) {
        add(tuning, "overfit", held_out > 1,
            "The ratio is %.2g on the fitted data and %.2g on the held-out case, so the scheme is "
            "fitted to the particular data. Fit more --cases, or print more numbers.",
            verdict->ratio, held_out);
    }
}

static void doubt_steps(sg_tuning *tuning) {
    const sg_verdict *verdict = &tuning->verdict;
    const bool is_half = !(verdict->double_step_ratio > 1);
    if (verdict->half_step_ratio > 1 || verdict->double_step_ratio > 1) {
        const long steps = is_half ? tuning->steps[tuning->step_count - 1] : tuning->steps[0] / 2;
        add(tuning, "step", false,
            "At %s the step the baseline is better. To run there too, tune with --steps %ld,%ld.",
            is_half ? "half" : "twice", is_half ? tuning->steps[0] : steps,
            is_half ? 2 * steps : tuning->steps[tuning->step_count - 1]);
    }
}

/* Returns whether it names a failure that is no blow-up, and so may not be the scheme's fault. */
static bool name_failure(sg_text *text, const sg_lab *lab, const sg_entrant *entrant) {
    const sg_simulation *run = sg_failed_run(lab, entrant);
    if (run == NULL) {
        return false;
    }
    char *name = sg_plain_text(entrant->scheme.name, 200);
    char *failure = sg_plain_text(run->failure, 200);
    sg_text_printf(text, "With %s at %ld steps on case %d, the simulator %s. ", name,
                   run->key.steps, run->key.case_number, failure);
    sg_free(failure);
    sg_free(name);
    return !sg_simulation_blew_up(run);
}

static void doubt_published(sg_tuning *tuning, const sg_lab *lab) {
    sg_text lost = {0};
    sg_text others = {0};
    bool is_grave = false;
    const sg_entrant *reference = lab->published_reference;
    for (int i = 0; i < lab->contenders.count; i++) {
        const sg_entrant *contender = lab->contenders.items[i];
        const bool is_lost = isinf(sg_fitted_ratio(lab, contender));
        is_grave |= name_failure(is_lost ? &lost : &others, lab, contender) && is_lost;
        reference = contender == reference ? NULL : reference;
    }
    if (reference != NULL) {
        name_failure(&others, lab, reference);
    }
    if (lost.length > 0) {
        add(tuning, "baseline-lost", is_grave,
            "%sThe baseline, %s, is only the best of the rest%s.", lost.bytes, tuning->baseline,
            is_grave ? ", so the gain may be overstated. Resuming tries the failed runs again"
                     : "");
    }
    if (others.length > 0) {
        add(tuning, "failed-run", false, "%sThe figures rest on the other runs.", others.bytes);
    }
    sg_text_clear(&others);
    sg_text_clear(&lost);
}

void sg_doubts_raise(sg_tuning *tuning, const sg_lab *lab) {
    if (!doubt_measurement(tuning, lab)) {
        doubt_fit(tuning, lab);
    }
    if (!tuning->verdict.is_baseline_best && sg_tuning_is_trusted(tuning)) {
        doubt_transfer(tuning, lab);
        doubt_steps(tuning);
    }
    doubt_published(tuning, lab);
    if (tuning->baseline_order != lab->request->problem.order && lab->request->baseline == NULL) {
        add(tuning, "baseline-order", false,
            "The catalog has no published scheme of this order that the simulator can run, so the "
            "baseline has order %d.",
            tuning->baseline_order);
    }
}
