/* Errors at equal cost, from the runs that were made. Each is NAN if a run is missing, and INFINITY
 * if one has failed. */
#ifndef SG_RUNTIME_TUNE_ERRORS_H
#define SG_RUNTIME_TUNE_ERRORS_H

#include "runtime/tune/state.h"

/* Some cases at the cost of so many steps of the problem's schemes. A scheme of another cost takes
 * the multiples of `unit` on either side: the simulator may need its output times to fall on steps.
 */
typedef struct {
    long steps;
    long unit;
    int first_case;
    int case_count;
} sg_workload;

/* The fitted cases, at one of the request's step counts. */
sg_workload sg_fitted_workload(const sg_tune_state *state, int index);

/* The steps that the candidate gets for the workload's cost, and the nearest that it is run with.
 */
double sg_equal_steps(const sg_tune_state *state, const sg_tune_candidate *candidate,
                      sg_workload workload);
long sg_nearest_steps(const sg_tune_state *state, const sg_tune_candidate *candidate,
                      sg_workload workload);

/* Queues the runs at the nearest steps; with `both_sides` also those on the other side. */
void sg_queue_workload(sg_tune_state *state, const sg_tune_candidate *candidate,
                       sg_workload workload, bool both_sides);
void sg_queue_fitted(sg_tune_state *state, const sg_tune_candidate *candidate, bool both_sides);

/* Once both sides are run: queues the runs at equal cost itself, if they cannot be interpolated. */
void sg_queue_closest(sg_tune_state *state, const sg_tune_candidate *candidate,
                      sg_workload workload);

/* The root mean square of the differences from the reference, at exactly the workload's steps. */
double sg_plain_error(const sg_tune_state *state, const sg_tune_candidate *candidate,
                      sg_workload workload);

double sg_error_at_cost(const sg_tune_state *state, const sg_tune_candidate *candidate,
                        sg_workload workload);

/* The error over the baseline's, as the root mean square over the request's step counts. */
double sg_ratio_on(const sg_tune_state *state, const sg_tune_candidate *candidate, int first_case,
                   int case_count);

static inline double sg_fitted_ratio(const sg_tune_state *state,
                                     const sg_tune_candidate *candidate) {
    return sg_ratio_on(state, candidate, 1, state->cases);
}

/* The failed run with the lowest case, among those that bear on this tuning; NULL if none. */
const sg_simulation *sg_failed_run(const sg_tune_state *state, const sg_tune_candidate *candidate);

/* The scheme of the problem with the least fitted ratio; NULL if none has run to its end. */
sg_tune_candidate *sg_best_own(const sg_tune_state *state);

/* That one, or the baseline if it is as good. */
sg_tune_candidate *sg_winner(const sg_tune_state *state);

/* The least error of the winner on the fitted cases. */
double sg_least_error(const sg_tune_state *state);

#endif
