/* Makes the reference runs, which stand in for the exact solution, and estimates their own error.
 */
#include "jobs/tune/plan.h"

#include <math.h>

/* Of the least error that it measures. */
static const double wanted_share = 0.03;

/* Where no higher order can be run, the first guess at how much more accurate it must be. */
static const double first_gain = 2000;

/* A doubling of the steps that gains less has met rounding, noise or chaos. */
static const double least_gain = 1.7;

enum { FIRST_MULTIPLE = 4, MOST_GROWTH = 16 };

/* A power of two times the user's steps, so that other stage counts come to the same runs. */
static long first_steps(const sg_tune_state *state, const sg_tune_candidate *reference) {
    const int order = reference->scheme.order;
    long multiple = FIRST_MULTIPLE;
    while (order <= state->problem->order && multiple < 1024 &&
           pow((double)multiple * reference->cost / state->cost, order) < first_gain) {
        multiple *= 2;
    }
    return multiple * sg_most_steps(state->settings);
}

static void queue_cases(sg_tune_state *state, long steps, int cases) {
    for (int number = 1; number <= cases; number++) {
        sg_queue_add(state, state->reference, steps, number);
    }
}

/* Runs the scheme as the reference on the cases 1 to `cases`, or else the fallback. */
static sg_status establish(sg_tune_state *state, sg_tune_candidate *scheme,
                           sg_tune_candidate *fallback, int cases, sg_error *error) {
    state->reference = scheme != NULL ? scheme : fallback;
    state->reference_steps = first_steps(state, state->reference);
    queue_cases(state, state->reference_steps, cases);
    SG_TRY(sg_queue_run(state, error));
    for (int number = 1; number <= cases; number++) {
        const sg_simulation *run =
            sg_state_find(state, state->reference, state->reference_steps, number);
        if (run != NULL && run->values != NULL) {
            continue;
        }
        if (state->reference != fallback) {
            return establish(state, fallback, fallback, cases, error);
        }
        return run == NULL
                   ? SG_FAIL(error, SG_INVALID, "--runs leaves no run for the reference; raise it")
                   : sg_run_fault(state, run, error, "%s on the reference, which takes %ld steps%s",
                                  run->failure, run->key.steps,
                                  number > 1 ? "; lower --cases" : "");
    }
    return SG_OK;
}

sg_status sg_reference_choose(sg_tune_state *state, sg_tune_candidate *fallback, sg_error *error) {
    state->published_reference = sg_published_reference(state);
    return establish(state, state->published_reference, fallback, 1, error);
}

/* Between the runs with these steps and with half of them; NAN if one is missing or has failed. */
static double change_at(const sg_tune_state *state, long steps) {
    const sg_simulation *fine = sg_state_find(state, state->reference, steps, 1);
    const sg_simulation *coarse = sg_state_find(state, state->reference, steps / 2, 1);
    const double change =
        fine != NULL && coarse != NULL ? sg_simulation_distance(fine, coarse) : NAN;
    return isfinite(change) ? change : NAN;
}

/* Of the last doubling. Until two are seen, no more than order 2 is assumed: stiff problems have
 * less than the scheme's order. */
static double gain_of(const sg_tune_state *state) {
    const double seen =
        change_at(state, state->reference_steps / 2) / change_at(state, state->reference_steps);
    return fmin(isnan(seen) ? 4 : seen, pow(2, state->reference->scheme.order));
}

static bool is_done_at(const sg_tune_state *state, long steps) {
    bool is_done = true;
    for (int number = 1; number <= state->cases; number++) {
        const sg_simulation *run = sg_state_find(state, state->reference, steps, number);
        is_done = is_done && run != NULL && run->values != NULL;
    }
    return is_done;
}

static void take_finest(sg_tune_state *state) {
    while (is_done_at(state, 2 * state->reference_steps)) {
        state->reference_steps *= 2;
    }
    state->reference_error = change_at(state, state->reference_steps) / fmax(gain_of(state) - 1, 1);
}

sg_status sg_reference_complete(sg_tune_state *state, sg_tune_candidate *fallback,
                                sg_error *error) {
    SG_TRY(establish(state, state->reference, fallback, state->cases, error));
    if (sg_budget_left(state) > 3 * sg_state_runs_each(state)) {
        sg_queue_add(state, state->reference, state->reference_steps / 2, 1);
    }
    SG_TRY(sg_queue_run(state, error));
    take_finest(state);
    return SG_OK;
}

sg_status sg_reference_refine(sg_tune_state *state, sg_error *error) {
    const long most = MOST_GROWTH * first_steps(state, state->reference);
    for (long tried = 0; tried != state->reference_steps; take_finest(state)) {
        tried = state->reference_steps;
        if (state->reference_error > fmax(wanted_share * sg_least_error(state), state->noise) &&
            gain_of(state) >= least_gain && tried < most &&
            sg_budget_left(state) >= state->cases + 2 * sg_state_runs_each(state)) {
            queue_cases(state, 2 * tried, state->cases);
            SG_TRY(sg_queue_run(state, error));
        }
    }
    return SG_OK;
}
