/* Measures the errors of runs against the reference, and compares schemes at equal cost. */
#include "runtime/tune/errors.h"

#include "runtime/tune/queue.h"

#include <float.h>
#include <math.h>

/* A scheme must beat the baseline by more than the digits of a published table explain. */
static const double least_gain = 1e-4;

/* Where the order between two runs is further from the scheme's, as if one of them is unstable, a
 * straight line between them is no guide. */
static const double most_order_mismatch = 1;

sg_workload sg_fitted_workload(const sg_tune_state *state, int index) {
    const long steps = state->settings->steps[index];
    return (sg_workload){steps, steps, 1, state->cases};
}

double sg_equal_steps(const sg_tune_state *state, const sg_tune_candidate *candidate,
                      sg_workload workload) {
    return (double)workload.steps * state->cost / candidate->cost;
}

long sg_nearest_steps(const sg_tune_state *state, const sg_tune_candidate *candidate,
                      sg_workload workload) {
    const double units = sg_equal_steps(state, candidate, workload) / (double)workload.unit;
    const double fewer = fmax(1, floor(units));
    return workload.unit * ((long)fewer + (units * units > fewer * (fewer + 1)));
}

/* The nearest steps again, if those cost just as much. */
static long other_steps(const sg_tune_state *state, const sg_tune_candidate *candidate,
                        sg_workload workload) {
    const long nearest = sg_nearest_steps(state, candidate, workload);
    const double equal = sg_equal_steps(state, candidate, workload);
    if (equal == (double)nearest) {
        return nearest;
    }
    return nearest +
           (equal < (double)nearest && nearest > workload.unit ? -workload.unit : workload.unit);
}

void sg_queue_workload(sg_tune_state *state, const sg_tune_candidate *candidate,
                       sg_workload workload, bool both_sides) {
    for (int number = workload.first_case; number < workload.first_case + workload.case_count;
         number++) {
        sg_queue_add(state, candidate, sg_nearest_steps(state, candidate, workload), number);
        if (both_sides) {
            sg_queue_add(state, candidate, other_steps(state, candidate, workload), number);
        }
    }
}

void sg_queue_fitted(sg_tune_state *state, const sg_tune_candidate *candidate, bool both_sides) {
    for (int i = 0; i < state->settings->step_count; i++) {
        sg_queue_workload(state, candidate, sg_fitted_workload(state, i), both_sides);
    }
}

double sg_plain_error(const sg_tune_state *state, const sg_tune_candidate *candidate,
                      sg_workload workload) {
    double error = 0;
    for (int number = workload.first_case; number < workload.first_case + workload.case_count;
         number++) {
        const sg_simulation *run = sg_state_find(state, candidate, workload.steps, number);
        const sg_simulation *reference =
            sg_state_find(state, state->reference, state->reference_steps, number);
        if (run == NULL || reference == NULL || reference->values == NULL) {
            error = isinf(error) ? error : NAN;
            continue;
        }
        /* No error is 0, so that every ratio exists. */
        const double least = DBL_EPSILON / 8 * sg_simulation_size(reference) + 1e-140;
        error = hypot(error, fmax(sg_simulation_distance(run, reference), least));
    }
    return error / sqrt(workload.case_count);
}

static sg_workload with_steps(sg_workload workload, long steps) {
    workload.steps = steps;
    return workload;
}

/* Between the runs on either side of equal cost; NAN unless there are two. */
static double observed_order(const sg_tune_state *state, const sg_tune_candidate *candidate,
                             sg_workload workload) {
    const sg_workload near = with_steps(workload, sg_nearest_steps(state, candidate, workload));
    const sg_workload far = with_steps(workload, other_steps(state, candidate, workload));
    return log(sg_plain_error(state, candidate, near) / sg_plain_error(state, candidate, far)) /
           log((double)far.steps / (double)near.steps);
}

/* No multiple of the unit, as a rule. */
static long closest_steps(const sg_tune_state *state, const sg_tune_candidate *candidate,
                          sg_workload workload) {
    return lround(fmax(1, sg_equal_steps(state, candidate, workload)));
}

void sg_queue_closest(sg_tune_state *state, const sg_tune_candidate *candidate,
                      sg_workload workload) {
    if (fabs(observed_order(state, candidate, workload) - candidate->scheme.order) >
        most_order_mismatch) {
        for (int i = 0; i < workload.case_count; i++) {
            sg_queue_add(state, candidate, closest_steps(state, candidate, workload),
                         workload.first_case + i);
        }
    }
}

static double error_from(const sg_tune_state *state, const sg_tune_candidate *candidate,
                         sg_workload workload, long steps, double order) {
    return sg_plain_error(state, candidate, with_steps(workload, steps)) *
           pow((double)steps / sg_equal_steps(state, candidate, workload), order);
}

/* The closest run may have missed the output times, so it counts only where its error is less. */
double sg_error_at_cost(const sg_tune_state *state, const sg_tune_candidate *candidate,
                        sg_workload workload) {
    const double observed = observed_order(state, candidate, workload);
    const double order = candidate->scheme.order;
    const double interpolated =
        error_from(state, candidate, workload, sg_nearest_steps(state, candidate, workload),
                   isfinite(observed) ? fmax(observed, 0) : order);
    return fabs(observed - order) > most_order_mismatch
               ? fmin(interpolated, error_from(state, candidate, workload,
                                               closest_steps(state, candidate, workload), order))
               : interpolated;
}

double sg_ratio_on(const sg_tune_state *state, const sg_tune_candidate *candidate, int first_case,
                   int case_count) {
    double ratio = 0;
    for (int i = 0; i < state->settings->step_count; i++) {
        sg_workload workload = sg_fitted_workload(state, i);
        workload.first_case = first_case;
        workload.case_count = case_count;
        const double baseline = sg_error_at_cost(state, state->baseline, workload);
        const double error = sg_error_at_cost(state, candidate, workload);
        ratio = hypot(ratio, isfinite(baseline) ? error / baseline : NAN);
    }
    return ratio / sqrt(state->settings->step_count);
}

const sg_simulation *sg_failed_run(const sg_tune_state *state, const sg_tune_candidate *candidate) {
    const sg_simulation *failed = NULL;
    for (int i = 0; i < state->journal.count; i++) {
        const sg_simulation *run = state->journal.runs[i];
        const int below = failed != NULL ? failed->key.case_number : state->cases + 2;
        if (run->values == NULL && run->key.table == candidate->key &&
            run->key.case_number < below && run->key.steps >= state->settings->steps[0] / 2) {
            failed = run;
        }
    }
    return failed;
}

sg_tune_candidate *sg_best_own(const sg_tune_state *state) {
    sg_tune_candidate *best = NULL;
    double least = INFINITY;
    for (int i = 0; i < state->candidates.count; i++) {
        sg_tune_candidate *candidate = state->candidates.items[i];
        const double ratio =
            candidate->kind != SG_EXTERNAL ? sg_fitted_ratio(state, candidate) : NAN;
        if (ratio < least || (ratio == least && best != NULL && candidate->key < best->key)) {
            least = ratio;
            best = candidate;
        }
    }
    return best;
}

sg_tune_candidate *sg_winner(const sg_tune_state *state) {
    sg_tune_candidate *own = sg_best_own(state);
    return own != NULL && sg_fitted_ratio(state, own) < 1 - least_gain ? own : state->baseline;
}

double sg_least_error(const sg_tune_state *state) {
    return sg_error_at_cost(state, sg_winner(state),
                            sg_fitted_workload(state, state->settings->step_count - 1));
}
