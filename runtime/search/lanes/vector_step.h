/* sg_lane_code.assess and .step, for the width LANES. Each width_N.c compiles this for one
 * instruction set. */
#include "runtime/search/lanes/vector_normal.h"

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

static void assess(sg_lanes *lanes) {
    evaluate(lanes, lanes->rows, NULL, lanes->points);
    measure(&lanes->merit, lanes->model, (const vector *)lanes->rows,
            (const vector *)lanes->points);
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
    factorize(normal, descent, model, damping);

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
