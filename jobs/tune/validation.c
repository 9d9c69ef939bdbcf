/* Measures the result on runs that had no part in choosing it: a held-out case, and other steps. */
#include "jobs/tune/plan.h"

#include <math.h>

enum { OTHER_STEP_RUNS = 4 };

static int held_out_runs(const sg_tune_state *state) {
    return 1 + 2 * state->settings->step_count;
}

int sg_validation_share(const sg_tune_state *state, int spare) {
    const int held_out = held_out_runs(state);
    if (spare >= held_out + OTHER_STEP_RUNS + 12 * sg_state_runs_each(state)) {
        return held_out + OTHER_STEP_RUNS;
    }
    return spare >= held_out ? held_out : 0;
}

static sg_workload workload_on(int number, long steps, long unit) {
    return (sg_workload){steps, unit, number, 1};
}

static sg_status run_both(sg_tune_state *state, const sg_tune_candidate *winner,
                          sg_workload workload, int kept, sg_error *error) {
    sg_queue_workload(state, winner, workload, false);
    sg_queue_workload(state, state->baseline, workload, false);
    if (sg_budget_left(state) > kept) {
        sg_queue_workload(state, state->baseline, workload, true);
    }
    SG_TRY(sg_queue_run(state, error));
    if (sg_budget_left(state) > kept) {
        sg_queue_closest(state, state->baseline, workload);
    }
    return sg_queue_run(state, error);
}

static sg_status hold_out(sg_validation *validation, sg_tune_state *state,
                          const sg_tune_candidate *winner, sg_error *error) {
    const int number = state->cases + 1;
    const long steps = sg_nearest_steps(state, winner, sg_fitted_workload(state, 0));
    const sg_simulation *run = NULL;
    SG_TRY(sg_queue_run_one(&run, state, winner, steps, number, error));
    state->ignores_case = sg_runs_agree(state, sg_state_find(state, winner, steps, 1), run);
    if (run == NULL || state->ignores_case) {
        return SG_OK;
    }
    sg_queue_add(state, state->reference, state->reference_steps, number);
    for (int i = 0; i < state->settings->step_count; i++) {
        const long unit = state->settings->steps[i];
        SG_TRY(
            run_both(state, winner, workload_on(number, unit, unit), OTHER_STEP_RUNS + 2, error));
    }
    validation->held_out_ratio = sg_ratio_on(state, winner, number, 1);
    return SG_OK;
}

/* A simulator whose output times do not fall on these steps has a large error that is the same for
 * every scheme. */
static bool is_off_time(const sg_tune_state *state, const sg_tune_candidate *winner,
                        sg_workload workload) {
    const sg_simulation *own = sg_state_find(state, winner, workload.steps, workload.first_case);
    const sg_simulation *other =
        sg_state_find(state, state->baseline, sg_nearest_steps(state, state->baseline, workload),
                      workload.first_case);
    const double error = sg_plain_error(state, winner, workload);
    const long usual = state->settings->steps[0];
    const double expected =
        pow(2, state->baseline->scheme.order) *
        sg_error_at_cost(state, state->baseline, workload_on(workload.first_case, usual, usual));
    return own != NULL && other != NULL && error > 5 * expected &&
           (sg_simulation_distance(own, other) < 0.3 * error || other->key.steps != workload.steps);
}

static double ratio_at(const sg_tune_state *state, const sg_tune_candidate *winner,
                       sg_workload workload) {
    const double baseline = sg_error_at_cost(state, state->baseline, workload);
    const double error = sg_error_at_cost(state, winner, workload);
    return isfinite(baseline) && error > 2 * state->noise ? error / baseline : NAN;
}

static sg_status vary_step(sg_validation *validation, sg_tune_state *state,
                           const sg_tune_candidate *winner, int number, sg_error *error) {
    const long most = sg_most_steps(state->settings);
    const long fewer = state->settings->steps[0] / 2;
    const sg_workload fine = workload_on(number, 2 * most, most);
    const sg_workload coarse = workload_on(number, fewer, fewer);
    SG_TRY(run_both(state, winner, fine, 2, error));
    validation->half_step_ratio = ratio_at(state, winner, fine);
    const double order =
        log2(validation->baseline_error / sg_error_at_cost(state, state->baseline, fine));
    validation->baseline_order = isfinite(order) ? order : NAN;
    if (fewer > 0) {
        SG_TRY(run_both(state, winner, coarse, 0, error));
        const bool is_valid = winner == state->baseline || !is_off_time(state, winner, coarse);
        validation->double_step_ratio = is_valid ? ratio_at(state, winner, coarse) : NAN;
    }
    return SG_OK;
}

static double untuned_ratio(const sg_tune_state *state) {
    double ratio = NAN;
    for (int i = 0; i < state->candidates.count; i++) {
        if (state->candidates.items[i]->kind == SG_UNTUNED) {
            ratio = fmin(ratio, sg_fitted_ratio(state, state->candidates.items[i]));
        }
    }
    return ratio;
}

sg_status sg_validation_run(sg_validation *validation, sg_tune_state *state, sg_error *error) {
    const sg_tune_candidate *winner = sg_winner(state);
    *validation = (sg_validation){.is_baseline_best = winner == state->baseline,
                                  .cases = state->cases,
                                  .ratio = sg_fitted_ratio(state, winner),
                                  .untuned_ratio = untuned_ratio(state),
                                  .held_out_ratio = NAN,
                                  .double_step_ratio = NAN};
    state->reserved = 0;
    sg_progress_expect(state, 0, 0);
    SG_TRY(state->ignores_case ? SG_OK : hold_out(validation, state, winner, error));
    validation->ignores_case = state->ignores_case;
    const int number = isfinite(validation->held_out_ratio) ? state->cases + 1 : 1;
    const sg_workload workload =
        workload_on(number, sg_most_steps(state->settings), sg_most_steps(state->settings));
    validation->error = sg_error_at_cost(state, winner, workload);
    validation->baseline_error = sg_error_at_cost(state, state->baseline, workload);
    validation->baseline_steps = sg_equal_steps(state, state->baseline, workload);
    SG_TRY(vary_step(validation, state, winner, number, error));
    /* The higher of the two orders promises less. */
    const double order = fmax(validation->baseline_order, state->baseline->scheme.order);
    const double ratio =
        isnan(validation->held_out_ratio) ? validation->ratio : validation->held_out_ratio;
    validation->work_ratio = isfinite(ratio) ? pow(ratio, -1 / order) : NAN;
    return SG_OK;
}
