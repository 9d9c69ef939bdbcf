#include "runtime/search/descent.h"

#include <math.h>

/* These, and the other constants of this folder, were fitted together to the time
 * that a spread of problems takes. None is sensitive to a factor of two. */
static const double first_damping = 0.06;
static const double first_growth = 6;
static const double least_shrink = 0.2;
static const double weight_fall = 0.07;
static const double damping_fall = 0.05;

/* A level ends when a step promises less than this share of the merit, or its steps are used up. */
static const double tolerance = 1e-2;
static const double last_tolerance = 1e-4;
enum { LEVEL_STEPS = 10, MOST_EXTRA_STEPS = 40 /* one a variable */ };

/* The last level follows once the penalty is this small a share of the merit, or at this weight. */
static const double last_share = 1e-3;
static const double last_weight = 1e-17;

/* Once the penalty is this share of the merit the error no longer pulls, and levels are skipped. */
static const double stuck_share = 0.9;
static const double stuck_fall = 1e-3;

/* From the weight of misses on, a start ends if the penalty is this share of the merit. */
static const double miss_share = 0.6;

/* A start is given up if it would not reach the pool in so many steps at its recent pace. */
static const double default_seconds = 10;

/* At high orders many points nearly meet the conditions without a solution nearby. Counting what is
 * left of their penalty several times keeps them from crowding out the solutions. */
static const double distrust = 10;

typedef struct {
    sg_start *start; /* NULL while the lane is idle */
    int steps;       /* at this weight */
    double growth;   /* of the damping at the next rejection */
    double pace;     /* by how much the merit's logarithm has lately fallen in a step */
    bool is_last_level;
} lane_state;

/* What the starts are held against. */
typedef struct {
    const sg_pool *known;
    double cutoff;
    double miss_weight;
} standard;

double sg_value_of_miss(double violation, double error, double weight) {
    return sqrt(distrust * violation / weight + error);
}

static void begin(lane_state *state, sg_lanes *lanes, int lane, sg_start *start) {
    *state = (lane_state){.start = start, .growth = first_growth};
    sg_lane_set(lanes->points, start->point, lanes->model->variables, lane, lanes->model->lanes);
    lanes->weight[lane] = start->weight;
    lanes->damping[lane] = first_damping;
    start->value = INFINITY;
    start->twin = NULL;
    start->is_scheme = false;
}

/* Moves to the better trial if it is an improvement, and adapts the damping as Nielsen does.
 * Returns the merit of the point that the lane is then at. */
static const sg_lane_merit *take_step(lane_state *state, sg_lanes *lanes, int lane) {
    const double weight = lanes->weight[lane];
    const int trial = sg_lane_merit_at(&lanes->trial_merits[1], lane, weight) <
                      sg_lane_merit_at(&lanes->trial_merits[0], lane, weight);
    const double decrease = sg_lane_merit_at(&lanes->merit, lane, weight) -
                            sg_lane_merit_at(&lanes->trial_merits[trial], lane, weight);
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

static void end(sg_start *start, const sg_lanes *lanes, int lane, const sg_lane_merit *merit,
                double miss_weight) {
    const double weight = lanes->weight[lane];
    const double violation = merit->violation[lane];
    const double error = merit->error[lane];
    if (!sg_lane_is_excluded(lanes, lane)) {
        start->is_nearly_feasible = violation < weight * error || violation < 1e-18;
        start->value_as_miss = sg_value_of_miss(violation, error, miss_weight);
        start->value = start->is_nearly_feasible ? sg_value_of_miss(violation, error, weight)
                                                 : start->value_as_miss;
    }
}

/* Returns whether the start goes on, at a lower weight. */
static bool close_level(lane_state *state, sg_lanes *lanes, int lane, const sg_lane_merit *merit,
                        const standard *bar) {
    sg_start *start = state->start;
    const double weight = lanes->weight[lane];
    const double total = sg_lane_merit_at(merit, lane, weight);
    const double violation = merit->violation[lane];
    if (!(total < weight * bar->cutoff * bar->cutoff)) {
        return false;
    }
    sg_lane_get(start->point, lanes->points, lanes->model->variables, lane, lanes->model->lanes);
    const int twin = sg_pool_find_scheme(bar->known, start->point, lanes->model->scale);
    if (twin >= 0) {
        start->twin = sg_pool_member(bar->known, twin);
        return false;
    }
    const bool is_judged = weight <= bar->miss_weight;
    if (state->is_last_level || (is_judged && violation > miss_share * total)) {
        end(start, lanes, lane, merit, bar->miss_weight);
        return false;
    }
    state->is_last_level = violation < last_share * total || weight < last_weight;
    state->steps = 0;
    const double next = weight * (violation > stuck_share * total ? stuck_fall : weight_fall);
    lanes->weight[lane] = is_judged ? next : fmax(next, bar->miss_weight);
    lanes->damping[lane] *= damping_fall;
    return true;
}

/* Returns whether the start goes on. */
static bool advance(lane_state *state, sg_lanes *lanes, int lane, const standard *bar) {
    const double weight = lanes->weight[lane];
    const double before = sg_lane_merit_at(&lanes->merit, lane, weight);
    const sg_lane_merit *merit = take_step(state, lanes, lane);
    const double after = sg_lane_merit_at(merit, lane, weight);
    const double fall = log(before / after);
    state->pace = state->steps == 0 ? fall + 1 : (state->pace + fall) / 2;
    const double goal = weight * bar->cutoff * bar->cutoff;
    if (is_out_of_reach(lanes, lane, state->start->reach) ||
        (after > goal && log(after / goal) > default_seconds * state->pace)) {
        return false;
    }
    const int variables = lanes->model->variables;
    const int most_steps =
        LEVEL_STEPS + (variables < MOST_EXTRA_STEPS ? variables : MOST_EXTRA_STEPS);
    const double enough = (state->is_last_level ? last_tolerance : tolerance) * before;
    if (++state->steps < most_steps && after > 1e-26 && !(lanes->predicted[lane] < enough)) {
        return true;
    }
    return close_level(state, lanes, lane, merit, bar);
}

bool sg_descend(sg_start *starts, int count, const sg_pool *known, double miss_weight,
                sg_lanes *lanes, const atomic_bool *stop) {
    const standard bar = {known, sg_pool_cutoff(known), miss_weight};
    lane_state states[SG_MAX_LANES] = {{0}};
    for (int next = 0; !atomic_load_explicit(stop, memory_order_relaxed);) {
        unsigned idle = 0;
        for (int lane = 0; lane < lanes->model->lanes; lane++) {
            if (states[lane].start == NULL && next < count) {
                begin(&states[lane], lanes, lane, &starts[next++]);
            }
            idle |= states[lane].start == NULL ? 1U << lane : 0;
        }
        if (idle + 1 == 1U << lanes->model->lanes) {
            return true;
        }
        lanes->skipped = idle;
        lanes->code->step(lanes);
        lanes->skipped = 0;
        for (int lane = 0; lane < lanes->model->lanes; lane++) {
            if (states[lane].start != NULL && !advance(&states[lane], lanes, lane, &bar)) {
                states[lane].start = NULL;
            }
        }
    }
    return false;
}
