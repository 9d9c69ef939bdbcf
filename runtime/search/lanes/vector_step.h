/* sg_lane_code.step, for the width LANES. Each width_N.c compiles this for one instruction set. */
#include "runtime/search/lanes/vector_rows.h"

/* How much a violated bound weighs against a condition, squared. */
static const double bound_stiffness = 100;

static vector where(vector_mask mask, vector value) {
    return (vector)(mask & (vector_mask)value);
}

static vector bound_sum(const sg_bound *bound, const vector *values) {
    vector sum = {0};
    for (int i = 0; i < bound->term_count; i++) {
        sum += bound->weights[i] * values[bound->variables[i]];
    }
    return sum;
}

/* Zero within the bound. */
static vector bound_excess(const sg_bound *bound, const vector *points) {
    const vector value = bound_sum(bound, points) + bound->offset;
    return where((vector_mask)(value < bound->low), value - bound->low) +
           where((vector_mask)(value > bound->high), value - bound->high);
}

static void measure(sg_lane_merit *merit, const sg_model *model, const vector *rows,
                    const vector *points) {
    vector violation = {0};
    vector error = {0};
    for (int i = 0; i < model->bound_count; i++) {
        const vector excess = bound_excess(&model->bounds[i], points);
        violation += bound_stiffness * excess * excess;
    }
    for (int row = 0; row < model->conditions; row++) {
        violation += rows[row] * rows[row];
    }
    for (int row = model->conditions; row < model->rows; row++) {
        error += rows[row] * rows[row];
    }
    *(vector *)merit->violation = violation;
    *(vector *)merit->error = error;
}

static inline void add_tile(vector tile[SG_TILE][SG_TILE], const vector *left, const vector *right,
                            int rows, int stride) {
    for (int row = 0; row < rows; row++, left += stride, right += stride) {
#pragma GCC unroll 3
        for (int i = 0; i < SG_TILE; i++) {
#pragma GCC unroll 3
            for (int j = 0; j < SG_TILE; j++) {
                tile[i][j] += left[i] * right[j];
            }
        }
    }
}

/* The upper triangle of J^T W J. A tile stays in registers while it passes over the rows. */
static void form_normal(vector *normal, const sg_model *model, const vector *jacobian,
                        vector weight) {
    const int variables = model->variables;
    const int side = sg_normal_side(model);
    const vector *errors = jacobian + model->conditions * variables;
    for (int top = 0; top < variables; top += SG_TILE) {
        for (int left = top; left < variables; left += SG_TILE) {
            vector tile[SG_TILE][SG_TILE] = {{{0}}};
            add_tile(tile, errors + top, errors + left, model->rows - model->conditions, variables);
#pragma GCC unroll 9
            for (int i = 0; i < SG_TILE * SG_TILE; i++) {
                tile[i / SG_TILE][i % SG_TILE] *= weight;
            }
            add_tile(tile, jacobian + top, jacobian + left, model->conditions, variables);
#pragma GCC unroll 9
            for (int i = 0; i < SG_TILE * SG_TILE; i++) {
                normal[(top + i / SG_TILE) * side + left + i % SG_TILE] =
                    tile[i / SG_TILE][i % SG_TILE];
            }
        }
    }
}

/* J^T W r */
static void form_gradient(vector *gradient, const sg_model *model, const vector *jacobian,
                          const vector *rows, vector weight) {
    const int variables = model->variables;
    for (int left = 0; left < variables; left += SG_TILE) {
        vector errors[SG_TILE] = {{0}};
        vector conditions[SG_TILE] = {{0}};
        for (int row = model->conditions; row < model->rows; row++) {
#pragma GCC unroll 3
            for (int i = 0; i < SG_TILE; i++) {
                errors[i] += rows[row] * jacobian[row * variables + left + i];
            }
        }
        for (int row = 0; row < model->conditions; row++) {
#pragma GCC unroll 3
            for (int i = 0; i < SG_TILE; i++) {
                conditions[i] += rows[row] * jacobian[row * variables + left + i];
            }
        }
#pragma GCC unroll 3
        for (int i = 0; i < SG_TILE; i++) {
            gradient[left + i] = conditions[i] + weight * errors[i];
        }
    }
}

static void add_bound_force(vector *gradient, const sg_bound *bound, vector force) {
    for (int i = 0; i < bound->term_count; i++) {
        gradient[bound->variables[i]] += bound->weights[i] * force;
    }
}

/* A violated bound is one more row. */
static void add_bounds(sg_lanes *lanes) {
    const sg_model *model = lanes->model;
    vector *normal = (vector *)lanes->normal;
    for (int k = 0; k < model->bound_count; k++) {
        const sg_bound *bound = &model->bounds[k];
        const vector excess = bound_excess(bound, (const vector *)lanes->points);
        const vector stiffness = where((vector_mask)(excess != 0), (vector){0} + bound_stiffness);
        ((vector *)lanes->active)[k] = stiffness;
        add_bound_force((vector *)lanes->gradient, bound, stiffness * excess);
        for (int i = 0; i < bound->term_count; i++) {
            add_bound_force(normal + bound->variables[i] * sg_normal_side(model), bound,
                            stiffness * bound->weights[i]);
        }
    }
}

/* U^T D U in place; the diagonal keeps 1/D and the rows above it D U. A pivot that rounding has
 * spoiled gives a bad trial, which the caller rejects. */
static void factorize(vector *normal, const sg_model *model, vector damping) {
    const int size = model->variables;
    const int side = sg_normal_side(model);
    for (int k = 0; k < size; k++) {
        vector *restrict pivot_row = normal + k * side;
        const vector inverse = 1 / (pivot_row[k] + damping);
        pivot_row[k] = inverse;
        for (int i = k + 1; i < size; i++) {
            vector *restrict row = normal + i * side;
            const vector factor = pivot_row[i] * inverse;
            for (int j = i; j < size; j++) {
                row[j] -= factor * pivot_row[j];
            }
        }
    }
}

static void solve(vector *values, const vector *normal, const sg_model *model) {
    const int size = model->variables;
    const int side = sg_normal_side(model);
    for (int k = 0; k < size; k++) {
        const vector factor = values[k] * normal[k * side + k];
        for (int j = k + 1; j < size; j++) {
            values[j] -= factor * normal[k * side + j];
        }
    }
    for (int k = size - 1; k >= 0; k--) {
        const vector value = values[k] * normal[k * side + k];
        values[k] = value;
        for (int i = 0; i < k; i++) {
            values[i] -= value * normal[i * side + k];
        }
    }
}

static void try_point(sg_lanes *lanes, int trial, const vector *from, const vector *descent) {
    vector *point = (vector *)lanes->trials[trial];
    for (int i = 0; i < lanes->model->variables; i++) {
        point[i] = from[i] - descent[i];
    }
    evaluate(lanes, lanes->trial_rows, NULL, lanes->trials[trial]);
    measure(&lanes->trial_merits[trial], lanes->model, (const vector *)lanes->trial_rows, point);
}

static void step(sg_lanes *lanes) {
    const sg_model *model = lanes->model;
    const vector weight = *(const vector *)lanes->weight;
    const vector damping = *(const vector *)lanes->damping;
    const vector *points = (const vector *)lanes->points;
    const vector *jacobian = (const vector *)lanes->jacobian;
    vector *normal = (vector *)lanes->normal;
    vector *gradient = (vector *)lanes->gradient;
    vector *descent = (vector *)lanes->step;

    evaluate(lanes, lanes->rows, lanes->jacobian, lanes->points);
    measure(&lanes->merit, model, (const vector *)lanes->rows, points);
    form_normal(normal, model, jacobian, weight);
    form_gradient(gradient, model, jacobian, (const vector *)lanes->rows, weight);
    add_bounds(lanes);
    factorize(normal, model, damping);

    for (int i = 0; i < model->variables; i++) {
        descent[i] = gradient[i];
    }
    solve(descent, normal, model);
    vector predicted = {0};
    for (int i = 0; i < model->variables; i++) {
        predicted += descent[i] * (gradient[i] + damping * descent[i]);
    }
    *(vector *)lanes->predicted = predicted;
    try_point(lanes, 0, points, descent);

    /* What is left of the gradient at the trial is due to curvature. The same factors remove it. */
    form_gradient(gradient, model, jacobian, (const vector *)lanes->trial_rows, weight);
    for (int k = 0; k < model->bound_count; k++) {
        const sg_bound *bound = &model->bounds[k];
        const vector excess = bound_excess(bound, points) - bound_sum(bound, descent);
        add_bound_force(gradient, bound, ((const vector *)lanes->active)[k] * excess);
    }
    for (int i = 0; i < model->variables; i++) {
        gradient[i] -= damping * descent[i];
    }
    solve(gradient, normal, model);
    try_point(lanes, 1, (const vector *)lanes->trials[0], gradient);
}
