#include "runtime/tune/reference.h"

#include "scheme/cost.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

/* A doubling of the steps that gains less has met rounding, noise or chaos. */
static const double least_gain = 1.7;

/* Runs that differ by more than this share of their values may simply need more steps. */
static const double resolved = 0.02;
static const double negligible = 1e-9;

/* Runs that are still unresolved are given up when they take so long. */
static const double most_unresolved_seconds = 5;
enum { LEAST_UNRESOLVED_STEPS = 20000 };

/* Rounding explains an error of up to so many times its usual size. */
static const double rounding_margin = 16;

/* A cause explains the limit if it accounts for this share of it. */
static const double explained = 0.1;

static const sg_simulation *run_at(const sg_evaluator *evaluator, int number, long steps) {
    return sg_queue_find(evaluator->queue, evaluator->reference->candidate, steps, number);
}

/* Between the runs with these steps and with half of them; NAN if one is missing or has failed. */
static double change_at(const sg_evaluator *evaluator, int number, long steps) {
    const sg_simulation *fine = run_at(evaluator, number, steps);
    const sg_simulation *coarse = steps % 2 == 0 ? run_at(evaluator, number, steps / 2) : NULL;
    const double change = fine != NULL && coarse != NULL
                              ? sg_simulation_difference(fine, coarse, evaluator->norm)
                              : NAN;
    return isfinite(change) ? change : NAN;
}

static double gain_at(const sg_evaluator *evaluator, int number, long steps) {
    return change_at(evaluator, number, steps / 2) / change_at(evaluator, number, steps);
}

/* The rounding errors of a run add up like a random walk. */
static double rounding_at(const sg_evaluator *evaluator, int number, long steps) {
    const double flows =
        sg_table_merged_exponentials(&evaluator->reference->candidate->scheme.table) *
        (double)steps;
    return DBL_EPSILON * sqrt(flows) *
           sg_evaluator_scale(evaluator, sg_simulation_size(run_at(evaluator, number, steps)));
}

/* Stiff problems have less than the scheme's order, and the first gains may be the end of an
 * instability. So no more than order 2 is assumed until two gains are seen. */
static double own_error(const sg_evaluator *evaluator, int number, long steps) {
    const double gain = gain_at(evaluator, number, steps);
    const double earlier = gain_at(evaluator, number, steps / 2);
    const double least = fmin(isnan(gain) ? 4 : gain, isnan(earlier) ? 4 : fmax(earlier, 4));
    const double change = change_at(evaluator, number, steps);
    if (isnan(change)) {
        return NAN;
    }
    const double truncation =
        change / fmax(fmin(least, pow(2, evaluator->reference->candidate->scheme.order)) - 1, 1);
    return fmax(truncation, fmin(change, rounding_at(evaluator, number, steps)));
}

static bool is_at_limit(const sg_evaluator *evaluator, int number, long steps) {
    const sg_simulation *run = run_at(evaluator, number, steps);
    if (run->values == NULL) {
        return !sg_simulation_blew_up(run);
    }
    const double change = change_at(evaluator, number, steps);
    const double size = sg_evaluator_scale(evaluator, sg_simulation_size(run));
    if (!(change < fmax(resolved * size, negligible))) {
        return change <= SG_LEAST_SIGNAL * sg_evaluator_scale(
                                               evaluator, evaluator->queue->journal->notes.noise) ||
               (run->seconds > most_unresolved_seconds && steps > LEAST_UNRESOLVED_STEPS);
    }
    return change <= 2 * sg_evaluator_scale(evaluator, evaluator->noise) ||
           (gain_at(evaluator, number, steps) < least_gain &&
            gain_at(evaluator, number, steps / 2) < least_gain);
}

void sg_reference_refine(sg_reference_runs *reference, const sg_evaluator *evaluator, int number,
                         double wanted, long most_steps) {
    sg_queue *queue = evaluator->queue;
    const long first = sg_reference_steps(reference, number);
    if (sg_queue_run(queue, reference->candidate, first, number) == NULL) {
        return;
    }
    if (first % (2 * queue->regular_steps) == 0) {
        sg_queue_run(queue, reference->candidate, first / 2, number);
    }
    long steps = first;
    while (!(own_error(evaluator, number, steps) <= wanted) &&
           !is_at_limit(evaluator, number, steps) && 2 * steps <= most_steps &&
           sg_queue_run(queue, reference->candidate, 2 * steps, number) != NULL) {
        steps *= 2;
    }
    while (steps > first && run_at(evaluator, number, steps)->values == NULL) {
        steps /= 2;
    }
    for (int other = 2; number == 1 && other <= evaluator->cases;
         other++) { /* they keep their runs */
        if (reference->of_case[other].steps == 0 && sg_reference_run(evaluator, other) != NULL) {
            reference->of_case[other] = (sg_case_reference){first, NAN};
        }
    }
    reference->of_case[number] = (sg_case_reference){steps, own_error(evaluator, number, steps)};
}

double sg_least_known_error(const sg_evaluator *evaluator) {
    return fmax(sg_reference_error(evaluator->reference),
                sg_evaluator_scale(evaluator, evaluator->noise));
}

/* How far the reference moves when one of its coefficients changes in the last digit. */
static double sensitivity(const sg_evaluator *evaluator, int number,
                          sg_tune_candidates *candidates) {
    const sg_reference_runs *reference = evaluator->reference;
    sg_scheme scheme;
    sg_scheme_init_copy(&scheme, &reference->candidate->scheme);
    sg_number *entry = scheme.table.coefficients;
    while (sg_number_is_zero(entry)) {
        entry++;
    }
    sg_number_set_double(entry, sg_number_re(entry) * (1 + 0x1p-49), sg_number_im(entry));
    const sg_simulation *run =
        sg_queue_run(evaluator->queue, sg_tune_candidates_add(candidates, &scheme),
                     sg_reference_steps(reference, number), number);
    sg_scheme_clear(&scheme);
    return run != NULL && run->values != NULL
               ? sg_simulation_difference(run, sg_reference_run(evaluator, number), evaluator->norm)
               : NAN;
}

sg_accuracy_limit sg_accuracy_limit_find(const sg_evaluator *evaluator,
                                         sg_tune_candidates *candidates) {
    const sg_reference_runs *reference = evaluator->reference;
    const int number = sg_reference_worst_case(reference);
    const long steps = sg_reference_steps(reference, number);
    const double limit = sg_least_known_error(evaluator);
    const double size = sg_evaluator_scale(evaluator, evaluator->size);
    const double noise = sg_evaluator_scale(evaluator, evaluator->noise);
    const double gain = gain_at(evaluator, number, steps);
    sg_accuracy_limit found = {.kind = "noise"};
    if (noise > explained * limit && noise > SG_LAST_BITS * size) {
        snprintf(found.evidence, sizeof found.evidence,
                 evaluator->queue->journal->notes.noise >= evaluator->noise
                     ? "Two equal runs differ by %.1e. Seed the random numbers from CASE, print no "
                       "timings, and tighten inner tolerances."
                     : "The simulator's numbers are rounded by about %.1e. Compute in double "
                       "precision, and print 17 digits.",
                 noise);
        return found;
    }
    const bool is_rounding =
        limit <= fmax(10 * noise, rounding_margin * rounding_at(evaluator, number, steps));
    const double shift = is_rounding ? limit : sensitivity(evaluator, number, candidates);
    if (is_rounding || (shift > explained * limit && shift < negligible * fmax(size, 1))) {
        found.kind = "rounding";
        snprintf(found.evidence, sizeof found.evidence,
                 "The runs are sure to %.1e, which is as far as rounding errors allow.", limit);
    } else if (shift > explained * limit) {
        found.kind = "chaos";
        snprintf(found.evidence, sizeof found.evidence,
                 "With %ld steps, a change in the last digit of one coefficient moves the numbers "
                 "by %.1e, so the run is chaotic and too long. Tune on a shorter time.",
                 steps, shift);
    } else if (gain > least_gain && gain < 4) {
        found.kind = "reference";
        snprintf(found.evidence, sizeof found.evidence,
                 "A scheme of order %d converges only at order %.1f, up to %ld steps. Each flow "
                 "must be exact, and N output times need --multiple-of N.",
                 reference->candidate->scheme.order, log2(gain), steps);
    } else {
        found.kind = "reference";
        snprintf(found.evidence, sizeof found.evidence,
                 "With %ld steps the reference is still unsure by %.1e, and no run shows why. Each "
                 "flow must be exact, and N output times need --multiple-of N.",
                 steps, limit);
    }
    return found;
}
