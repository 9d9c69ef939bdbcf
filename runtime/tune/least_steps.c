#include "runtime/tune/least_steps.h"

#include <math.h>

enum { MOST_TRIALS = 16, NEIGHBOURS = 2 };

/* Step counts are told apart down to one part in so many. */
enum { RESOLUTION = 400 };

/* A neighbour is tried while the miss is by less than this factor. */
static const double narrow_miss = 1.6;

/* Past this factor over the target a run may be unstable, and its error is no guide. */
static const double wide_miss = 1e4;

double sg_step_result_cost(const sg_step_result *result) {
    return result->is_met ? sg_run_cost(result->candidate, result->steps) : INFINITY;
}

double sg_steps_for_error(const sg_step_result *result, double error, double order) {
    return (double)result->steps * pow(result->error / error, 1 / order);
}

long sg_steps_below_cost(const sg_evaluator *evaluator, const sg_tune_candidate *candidate,
                         double cost) {
    const double steps = fmin(sg_steps_at_cost(candidate, cost * (1 - 1e-12)), SG_MOST_STEPS);
    return (long)fmax(0, steps) / evaluator->step_unit * evaluator->step_unit;
}

static long gap_at(const sg_evaluator *evaluator, long steps) {
    const long unit = evaluator->step_unit;
    return unit * FLINT_MAX(1, steps / unit / RESOLUTION);
}

static sg_step_result try_steps(const sg_evaluator *evaluator, const sg_tune_candidate *candidate,
                                const sg_steps_request *request, long steps) {
    double error = request->hardest > 0 ? sg_error_measure(evaluator, candidate, steps,
                                                           (sg_cases){request->hardest, 1})
                                        : 0;
    if (error <= request->target) {
        error = sg_error_worst(evaluator, candidate, steps, request->cases, request->target);
    }
    return (sg_step_result){candidate, steps, error, error <= request->target};
}

/* The slope between the last two runs where it is plausible, and else the scheme's order. */
static double local_order(const sg_step_result *last, const sg_step_result *before) {
    const double order = FLINT_MAX(last->candidate->scheme.order, 1);
    const double slope = before->steps > 0 ? log(before->error / last->error) /
                                                 log((double)last->steps / (double)before->steps)
                                           : NAN;
    return slope > order / 2 && slope < order + 8 ? slope : order;
}

static double next_guess(const sg_step_result *last, const sg_step_result *before,
                         const sg_step_result *met, const sg_step_result *missed, double target) {
    const double steps = (double)last->steps;
    const double guess = sg_steps_for_error(last, target, local_order(last, before));
    const bool is_bracketed = met->steps > 0 && missed->steps > 0;
    if (is_bracketed && (guess <= (double)missed->steps || guess > (double)met->steps ||
                         !(last->error < wide_miss * target))) {
        return sqrt((double)met->steps * (double)missed->steps);
    }
    return isfinite(guess) ? fmin(fmax(guess, steps / 3), 32 * steps) : 2 * steps;
}

static sg_step_result try_neighbours(const sg_evaluator *evaluator, const sg_steps_request *request,
                                     sg_step_result met, sg_step_result missed) {
    const long unit = evaluator->step_unit;
    const bool is_coarse = missed.steps < (met.is_met ? RESOLUTION : RESOLUTION / 8) * unit;
    for (int misses = 1; is_coarse && misses <= NEIGHBOURS && missed.steps > unit &&
                         missed.error < narrow_miss * request->target;) {
        missed = try_steps(evaluator, missed.candidate, request, missed.steps - unit);
        met = missed.is_met ? missed : met;
        misses = missed.is_met ? 0 : misses + 1;
    }
    return met;
}

sg_step_result sg_least_steps(const sg_evaluator *evaluator, const sg_tune_candidate *candidate,
                              const sg_steps_request *request) {
    const long unit = evaluator->step_unit;
    sg_step_result met = {0};
    sg_step_result missed = {0};
    sg_step_result before = {0};
    double guess = request->first;
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
        const long lowest = missed.steps + gap_at(evaluator, missed.steps);
        const long highest =
            met.steps > 0 ? met.steps - gap_at(evaluator, met.steps) : request->most / unit * unit;
        if (lowest > highest) {
            break;
        }
        const double rounded = ceil(guess / (double)unit) * (double)unit;
        const sg_step_result last =
            try_steps(evaluator, candidate, request,
                      (long)fmin(fmax(rounded, (double)lowest), (double)highest));
        if (isnan(last.error)) {
            break;
        }
        *(last.is_met ? &met : &missed) = last;
        guess = next_guess(&last, &before, &met, &missed, request->target);
        before = last;
    }
    if (request->tries_neighbours) {
        met = try_neighbours(evaluator, request, met, missed);
    }
    return met.is_met ? met : missed;
}
