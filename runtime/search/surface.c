#include "runtime/search/surface.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* Rows that add less than this to the others are dependent. Jacobians have entries of order 1. */
static const double rank_tolerance = 1e-9;

enum { MOST_NEWTON_STEPS = 30 };

void sg_surface_init(sg_surface *surface, sg_lanes *lanes, const atomic_bool *stop) {
    const sg_model *model = lanes->model;
    const int equations = model->conditions + model->bound_count + model->own.most_rows + 1;
    lanes->skipped = ~0U; /* an objective's own errors only guide the descent */
    *surface = (sg_surface){.model = model,
                            .lanes = lanes,
                            .stop = stop,
                            .pinned = -1,
                            .sides = SG_NEW(int, model->bound_count),
                            .values = SG_NEW(double, equations),
                            .gradient = SG_NEW(double, model->variables)};
    sg_matrix_init(&surface->derivatives, equations, model->variables);
    sg_lq_init(&surface->lq, equations, model->variables);
}

void sg_surface_clear(sg_surface *surface) {
    sg_free(surface->sides);
    sg_free(surface->values);
    sg_free(surface->gradient);
    sg_matrix_clear(&surface->derivatives);
    sg_lq_clear(&surface->lq);
}

void sg_surface_evaluate_many(sg_surface *surface, const double *points, int count) {
    const sg_model *model = surface->model;
    sg_lanes *lanes = surface->lanes;
    for (int lane = 0; lane < model->lanes; lane++) {
        sg_lane_set(lanes->points, points + (lane < count ? lane : 0) * model->variables,
                    model->variables, lane, model->lanes);
    }
    lanes->code->evaluate(lanes, lanes->rows, lanes->jacobian, lanes->points);
}

static void select_bound(sg_surface *surface, int index, const double *point) {
    const sg_bound *bound = &surface->model->bounds[index];
    const int side = surface->sides[index];
    const int row = surface->model->conditions + index;
    surface->values[row] =
        side == 0 ? 0 : sg_bound_value(bound, point) - (side < 0 ? bound->low : bound->high);
    for (int i = 0; i < bound->term_count; i++) {
        sg_matrix_row(&surface->derivatives, row)[bound->variables[i]] =
            side == 0 ? 0 : bound->weights[i];
    }
}

static void select_own_conditions(sg_surface *surface, const double *point) {
    const sg_model *model = surface->model;
    const int first = model->conditions + model->bound_count;
    const size_t bytes = (size_t)model->own.most_rows * sizeof(double);
    double *derivatives = sg_matrix_row(&surface->derivatives, first);
    memset(surface->values + first, 0, bytes);
    memset(derivatives, 0, bytes * (size_t)model->variables);
    sg_model_own_rows(surface->values + first, derivatives, 1, model, model->own.conditions, point,
                      surface->lanes->own_scratch);
}

static void select_pin(sg_surface *surface, const double *point) {
    const int row = surface->derivatives.rows - 1;
    double *derivatives = sg_matrix_row(&surface->derivatives, row);
    memset(derivatives, 0, (size_t)surface->model->variables * sizeof(double));
    surface->values[row] = 0;
    if (surface->pinned >= 0) {
        surface->values[row] = point[surface->pinned] - surface->pinned_at;
        derivatives[surface->pinned] = 1;
    }
}

void sg_surface_select(sg_surface *surface, int lane, const double *point) {
    const sg_model *model = surface->model;
    const sg_lanes *lanes = surface->lanes;
    const int width = model->lanes;
    sg_lane_get(surface->values, lanes->rows, model->conditions, lane, width);
    sg_lane_get(surface->derivatives.entries, lanes->jacobian, model->conditions * model->variables,
                lane, width);
    for (int i = 0; i < model->bound_count; i++) {
        select_bound(surface, i, point);
    }
    if (model->own.conditions != NULL) {
        select_own_conditions(surface, point);
    }
    select_pin(surface, point);
    surface->squared_error = 0;
    memset(surface->gradient, 0, (size_t)model->variables * sizeof(double));
    for (int row = model->conditions; row < model->rows; row++) {
        const double error = lanes->rows[row * width + lane];
        const double *derivatives = lanes->jacobian + row * model->variables * width + lane;
        surface->squared_error += error * error;
        for (int i = 0; i < model->variables; i++) {
            surface->gradient[i] += error * derivatives[i * width];
        }
    }
}

void sg_surface_evaluate(sg_surface *surface, const double *point) {
    sg_surface_evaluate_many(surface, point, 1);
    sg_surface_select(surface, 0, point);
}

void sg_surface_factor(sg_surface *surface) {
    sg_lq_factor(&surface->lq, &surface->derivatives, surface->derivatives.rows, rank_tolerance);
}

bool sg_surface_hold_bounds(sg_surface *surface, const double *point, double margin) {
    bool is_changed = false;
    for (int i = 0; i < surface->model->bound_count; i++) {
        const sg_bound *bound = &surface->model->bounds[i];
        const double value = sg_bound_value(bound, point);
        if (surface->sides[i] == 0) {
            surface->sides[i] = (value > bound->high - margin) - (value < bound->low + margin);
            is_changed = is_changed || surface->sides[i] != 0;
        }
    }
    return is_changed;
}

void sg_surface_release_bounds(sg_surface *surface) {
    memset(surface->sides, 0, (size_t)surface->model->bound_count * sizeof(int));
}

/* The largest residual that rounding explains. A fixed bound would not do: at order 10, residuals
 * of 1e-11 occur at points far from any solution. */
static double rounding_noise(const sg_surface *surface, const double *point) {
    const int variables = surface->model->variables;
    const double slope =
        sg_max_norm(surface->derivatives.entries, surface->model->conditions * variables);
    return fmin(1e-10, 1e-14 * fmax(10, slope * sg_max_norm(point, variables)));
}

bool sg_surface_project(sg_surface *surface, double *point) {
    const int equations = surface->derivatives.rows;
    /* Scaled rows of high degree stand for residuals of words that are many times as large. */
    const double enough = surface->model->strang != NULL ? 0 : 1e-14;
    double previous = INFINITY;
    for (int step = 0; step < MOST_NEWTON_STEPS && !atomic_load(surface->stop); step++) {
        sg_surface_evaluate(surface, point);
        const double residual = sg_max_norm(surface->values, equations);
        if (!(residual < 1e3)) {
            return false;
        }
        sg_surface_factor(surface);
        /* Only rounding is left once the residual stops falling. */
        if (residual <= enough ||
            (residual > previous / 2 && residual < rounding_noise(surface, point))) {
            if (!sg_surface_hold_bounds(surface, point, 0)) {
                return true;
            }
            previous = INFINITY;
        } else {
            sg_lq_retract(point, &surface->lq, surface->values);
            previous = residual;
        }
    }
    return false;
}

int sg_surface_tangents(sg_matrix *tangents, sg_surface *surface) {
    const sg_model *model = surface->model;
    const size_t row_bytes = (size_t)model->variables * sizeof(double);
    sg_surface_release_bounds(surface);
    memset(sg_matrix_row(&surface->derivatives, model->conditions), 0,
           (size_t)model->bound_count * row_bytes);
    sg_surface_factor(surface);
    sg_lq_complete(&surface->lq);
    const int freedom = model->variables - surface->lq.rank;
    memcpy(tangents->entries, sg_matrix_row(&surface->lq.basis, surface->lq.rank),
           (size_t)freedom * row_bytes);
    return freedom;
}
