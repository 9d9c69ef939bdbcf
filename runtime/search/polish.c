#include "runtime/search/finish.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

enum { MOST_STEPS = 200, MOST_TRIALS = 12 };

typedef struct {
    sg_surface *surface;
    int variables;
    int freedom;        /* the dimension of the surface */
    sg_matrix tangents; /* one a row */
    sg_matrix hessian;  /* of the Lagrangian, along the tangents */
    sg_matrix scratch;
    double *multipliers;
    int *sides;
    double slope[SG_MAX_VARIABLES];
    double radius; /* of the region in which the quadratic model is trusted */
} newton;

static void project_lagrangian_gradient(double *along, const newton *state) {
    const sg_surface *surface = state->surface;
    double gradient[SG_MAX_VARIABLES];
    memcpy(gradient, surface->gradient, (size_t)state->variables * sizeof(double));
    for (int row = 0; row < surface->model->conditions; row++) {
        sg_add_scaled(gradient, -state->multipliers[row], sg_matrix_row(&surface->derivatives, row),
                      state->variables);
    }
    for (int k = 0; k < state->freedom; k++) {
        along[k] = sg_dot(gradient, sg_matrix_row(&state->tangents, k), state->variables);
    }
}

/* Frees the bound that most holds the point back from the inside, if any does. */
static bool release_bound(newton *state) {
    sg_surface *surface = state->surface;
    int worst = -1;
    double most = 1e-9 * surface->squared_error;
    for (int i = 0; i < surface->model->bound_count; i++) {
        const double pull = surface->sides[i] * state->multipliers[surface->model->conditions + i];
        if (pull > most) {
            most = pull;
            worst = i;
        }
    }
    if (worst >= 0) {
        surface->sides[worst] = 0;
    }
    return worst >= 0;
}

static void find_multipliers(newton *state) {
    const sg_surface *surface = state->surface;
    memset(state->multipliers, 0, (size_t)surface->derivatives.rows * sizeof(double));
    sg_lq_multipliers(state->multipliers, &surface->lq, surface->gradient);
}

/* Adds to the Hessian the gradients at this distance along each tangent, over twice the distance.
 * Each lane takes one tangent. */
static void add_differences(newton *state, const double *point, double distance) {
    sg_surface *surface = state->surface;
    for (int k = 0; k < state->freedom; k++) {
        double *nearby = sg_matrix_row(&state->scratch, k);
        memcpy(nearby, point, (size_t)state->variables * sizeof(double));
        sg_add_scaled(nearby, distance, sg_matrix_row(&state->tangents, k), state->variables);
    }
    for (int k = 0; k < state->freedom; k++) {
        const double *nearby = sg_matrix_row(&state->scratch, k);
        if (k % surface->model->lanes == 0) {
            sg_surface_evaluate_many(surface, nearby, state->freedom - k);
        }
        sg_surface_select(surface, k % surface->model->lanes, nearby);
        double along[SG_MAX_VARIABLES];
        project_lagrangian_gradient(along, state);
        sg_add_scaled(sg_matrix_row(&state->hessian, k), 0.5 / distance, along, state->freedom);
    }
}

/* The Hessian comes from central differences of exact gradients. The error of one-sided ones would
 * exceed the curvature along a flat valley, and Newton's method would crawl there. */
static void build_model(newton *state, const double *point) {
    const double spacing = 2e-6;
    sg_surface *surface = state->surface;
    sg_lq_complete(&surface->lq);
    state->freedom = state->variables - surface->lq.rank;
    const size_t bytes = (size_t)state->freedom * (size_t)state->variables * sizeof(double);
    memcpy(state->tangents.entries, sg_matrix_row(&surface->lq.basis, surface->lq.rank), bytes);
    project_lagrangian_gradient(state->slope, state);
    memset(state->hessian.entries, 0, bytes);
    add_differences(state, point, spacing);
    add_differences(state, point, -spacing);
}

/* The least shift of the Hessian, to a factor of 3, that gives a descent step within the radius. */
static double find_step(double *step, newton *state) {
    const double least_shift = 1e-6 * sg_max_norm(state->slope, state->freedom) / state->radius;
    double shift = 0;
    for (int attempt = 0; attempt < 100; attempt++) {
        memcpy(step, state->slope, (size_t)state->freedom * sizeof(double));
        if (sg_solve_shifted(step, &state->scratch, &state->hessian, state->freedom, shift)) {
            const double length = sg_max_norm(step, state->freedom);
            if (length <= state->radius) {
                return length;
            }
        }
        shift = 3 * shift + least_shift;
    }
    return 0;
}

/* Returns whether the point has moved by more than rounding explains. */
static bool take_step(newton *state, double *point) {
    sg_surface *surface = state->surface;
    const double error = surface->squared_error;
    const size_t sides_bytes = (size_t)surface->model->bound_count * sizeof(int);
    memcpy(state->sides, surface->sides, sides_bytes);
    build_model(state, point);

    for (int trial = 0; trial < MOST_TRIALS; trial++) {
        double step[SG_MAX_VARIABLES];
        const double length = find_step(step, state);
        double moved[SG_MAX_VARIABLES];
        memcpy(moved, point, (size_t)state->variables * sizeof(double));
        for (int k = 0; k < state->freedom; k++) {
            sg_add_scaled(moved, -step[k], sg_matrix_row(&state->tangents, k), state->variables);
        }
        /* Near the minimum, a gain is smaller than the noise of the objective. */
        const bool is_final = sg_dot(step, state->slope, state->freedom) < 1e-10 * error;
        if (sg_surface_project(surface, moved) &&
            surface->squared_error < error * (is_final ? 1 + 1e-8 : 1)) {
            memcpy(point, moved, (size_t)state->variables * sizeof(double));
            state->radius = fmin(0.3, fmax(state->radius, 2 * length));
            return !is_final;
        }
        memcpy(surface->sides, state->sides, sides_bytes);
        if (is_final) {
            break;
        }
        state->radius = length / 4;
    }
    return false;
}

static bool descend(newton *state, double *point) {
    sg_surface *surface = state->surface;
    int releases = surface->model->bound_count;
    for (int step = 0; step < MOST_STEPS; step++) {
        if (surface->squared_error < 1e-24) {
            return true;
        }
        find_multipliers(state);
        if (take_step(state, point)) {
            continue;
        }
        if (releases-- == 0 || !release_bound(state)) {
            return true;
        }
        state->radius = 0.01;
        if (!sg_surface_project(surface, point)) {
            return false;
        }
    }
    return false;
}

bool sg_polish(sg_surface *surface, double *point) {
    const int variables = surface->model->variables;
    newton state = {.surface = surface,
                    .variables = variables,
                    .multipliers = SG_NEW(double, surface->derivatives.rows),
                    .sides = SG_NEW(int, surface->model->bound_count),
                    .radius = 0.05};
    sg_matrix_init(&state.tangents, variables, variables);
    sg_matrix_init(&state.hessian, variables, variables);
    sg_matrix_init(&state.scratch, variables, variables);
    const bool is_at_rest = descend(&state, point);
    sg_matrix_clear(&state.tangents);
    sg_matrix_clear(&state.hessian);
    sg_matrix_clear(&state.scratch);
    sg_free(state.multipliers);
    sg_free(state.sides);
    return is_at_rest;
}
