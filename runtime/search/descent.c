#include "runtime/search/descent.h"

#include <math.h>

/* These, and the constants of propose.c, balance.c and pool.c, were fitted together to the time
 * that a spread of problems takes. None is sensitive to a factor of two. */
static const double first_damping = 0.06;
static const double first_growth = 6;
static const double least_shrink = 0.2;
static const double weight_fall = 0.07;
static const double damping_fall = 0.05;

/* A level ends when a step promises less than this share of the merit, or its steps are used up. */
static const double tolerance = 1e-2;
static const double last_tolerance = 5e-6;
enum { LEVEL_STEPS = 10, LAST_LEVEL_STEPS = 50, MOST_EXTRA_STEPS = 40 /* one a variable */ };

/* The last level follows once the penalty is this small a share of the merit, or at this weight. */
static const double last_share = 1e-3;
static const double last_weight = 1e-17;

/* Once the penalty is this share of the merit the error no longer pulls, and levels are skipped. */
static const double stuck_share = 0.9;
static const double stuck_fall = 1e-3;

/* At high orders many points nearly meet the conditions without a solution nearby. Counting what is
 * left of their penalty several times keeps them from crowding out the solutions. */
static const double distrust = 10;

typedef struct {
    sg_start *start; /* NULL while the lane is idle */
    int steps;       /* at this weight */
    double growth;   /* of the damping at the next rejection */
    bool is_last_level;
} lane_state;

static double merit_of(const sg_lane_merit *merit, int lane, double weight) {
    return merit->violation[lane] + weight * merit->error[lane];
}

static void begin(lane_state *state, sg_lanes *lanes, int lane, sg_start *start) {
    *state = (lane_state){.start = start, .growth = first_growth};
    sg_lane_set(lanes->points, start->point, lanes->model->variables, lane, lanes->model->lanes);
    lanes->weight[lane] = start->weight;
    lanes->damping[lane] = first_damping;
    start->value = INFINITY;
}

/* Moves to the better trial if it is an improvement, and adapts the damping as Nielsen does.
 * Returns the merit of the point that the lane is then at. */
static const sg_lane_merit *take_step(lane_state *state, sg_lanes *lanes, int lane) {
    const double weight = lanes->weight[lane];
    const int trial = merit_of(&lanes->trial_merits[1], lane, weight) <
                      merit_of(&lanes->trial_merits[0], lane, weight);
    const double decrease =
        merit_of(&lanes->merit, lane, weight) - merit_of(&lanes->trial_merits[trial], lane, weight);
    if (!(decrease > 0)) {
        lanes->damping[lane] *= state->growth;
        state->growth *= 2;
        return &lanes->merit;
    }
    sg_lane_take_trial(lanes, lane, trial);
    const double agreement = 2 * decrease / lanes->predicted[lane] - 1;
    const double factor = 1 - agreement * agreement * agreement;
    lanes->damping[lane] *= factor > least_shrink ? factor : least_shrink;
    state->growth = first_growth;
    return &lanes->trial_merits[trial];
}

static bool is_out_of_reach(const sg_lanes *lanes, int lane, double reach) {
    const int width = lanes->model->lanes;
    for (int i = lane; i < lanes->model->variables * width; i += width) {
        if (fabs(lanes->points[i]) > reach) {
            return true;
        }
    }
    return false;
}

static void end(sg_start *start, const sg_lanes *lanes, int lane, const sg_lane_merit *merit) {
    const sg_model *model = lanes->model;
    const double penalty = merit->violation[lane] / lanes->weight[lane];
    if (!sg_lane_is_excluded(lanes, lane)) {
        sg_lane_get(start->point, lanes->points, model->variables, lane, model->lanes);
        start->value = sqrt(distrust * penalty + merit->error[lane]);
        start->is_nearly_feasible = penalty < merit->error[lane] || merit->violation[lane] < 1e-18;
    }
}

/* Returns whether the start goes on. */
static bool advance(lane_state *state, sg_lanes *lanes, int lane, double cutoff) {
    const double weight = lanes->weight[lane];
    const double before = merit_of(&lanes->merit, lane, weight);
    const sg_lane_merit *merit = take_step(state, lanes, lane);
    const double after = merit_of(merit, lane, weight);
    if (is_out_of_reach(lanes, lane, state->start->reach)) {
        return false;
    }
    const bool is_last = state->is_last_level;
    const int variables = lanes->model->variables;
    const int most_steps = (is_last ? LAST_LEVEL_STEPS : LEVEL_STEPS) +
                           (variables < MOST_EXTRA_STEPS ? variables : MOST_EXTRA_STEPS);
    if (++state->steps < most_steps && after > 1e-26 &&
        !(lanes->predicted[lane] < (is_last ? last_tolerance : tolerance) * before)) {
        return true;
    }
    if (!(after < weight * cutoff * cutoff)) {
        return false;
    }
    if (is_last) {
        end(state->start, lanes, lane, merit);
        return false;
    }
    state->is_last_level = merit->violation[lane] < last_share * after || weight < last_weight;
    state->steps = 0;
    const bool is_stuck = merit->violation[lane] > stuck_share * after;
    lanes->weight[lane] *= is_stuck ? stuck_fall : weight_fall;
    lanes->damping[lane] *= damping_fall;
    return true;
}

bool sg_descend(sg_start *starts, int count, double cutoff, sg_lanes *lanes,
                const atomic_bool *stop) {
    lane_state states[SG_MAX_LANES] = {{0}};
    for (int next = 0; !atomic_load_explicit(stop, memory_order_relaxed);) {
        bool is_busy = false;
        for (int lane = 0; lane < lanes->model->lanes; lane++) {
            if (states[lane].start == NULL && next < count) {
                begin(&states[lane], lanes, lane, &starts[next++]);
            }
            is_busy = is_busy || states[lane].start != NULL;
        }
        if (!is_busy) {
            return true;
        }
        lanes->code->step(lanes);
        for (int lane = 0; lane < lanes->model->lanes; lane++) {
            if (states[lane].start != NULL && !advance(&states[lane], lanes, lane, cutoff)) {
                states[lane].start = NULL;
            }
        }
    }
    return false;
}
