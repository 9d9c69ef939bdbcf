#include "runtime/search/balance.h"

#include "base/dense.h"
#include "runtime/search/propose.h"
#include "runtime/search/surface.h"

enum { APPROACH_STEPS = 10 };

/* A row sum has no curvature, so more weight on it does not shorten the steps. */
static const double linear_boost = 10;

/* The echo is purest near the conditions. */
static void approach_conditions(sg_lanes *lanes, const atomic_bool *stop) {
    const int width = lanes->model->lanes;
    for (int lane = 0; lane < width; lane++) {
        lanes->weight[lane] = 1e-4;
        lanes->damping[lane] = 1;
    }
    for (int step = 0; step < APPROACH_STEPS && !atomic_load(stop); step++) {
        lanes->code->step(lanes);
        for (int lane = 0; lane < width; lane++) {
            const bool is_closer =
                lanes->trial_merits[1].violation[lane] < lanes->merit.violation[lane];
            lanes->damping[lane] *= is_closer ? 0.3 : 10;
            if (is_closer) {
                sg_lane_take_trial(lanes, lane, 1);
            }
        }
    }
}

/* Row i holds the gradients of condition i at all samples, one after another. */
static void record_gradients(sg_matrix *gradients, sg_lanes *lanes, int first) {
    const sg_model *model = lanes->model;
    const int variables = model->variables;
    lanes->code->evaluate(lanes, lanes->rows, lanes->jacobian, lanes->points);
    for (int lane = 0; lane < model->lanes; lane++) {
        for (int row = 0; row < model->conditions; row++) {
            sg_lane_get(sg_matrix_row(gradients, row) + (first + lane) * variables,
                        lanes->jacobian + row * variables * model->lanes, variables, lane,
                        model->lanes);
        }
    }
}

/* One step of Gram-Schmidt on the gradients, with the same operations on the mix. */
static void separate(sg_matrix *mix, sg_matrix *gradients, int condition, double boost) {
    const double *own = sg_matrix_row(gradients, condition);
    const double square = sg_dot(own, own, gradients->columns);
    if (!(square > 1e-12 && isfinite(square))) {
        return; /* it follows from the others, or no unknown enters it */
    }
    double *row = sg_matrix_row(mix, condition);
    for (int later = condition + 1; later < gradients->rows; later++) {
        double *gradient = sg_matrix_row(gradients, later);
        const double share = sg_dot(gradient, own, gradients->columns) / square;
        if (isfinite(share)) {
            sg_add_scaled(gradient, -share, own, gradients->columns);
            sg_add_scaled(sg_matrix_row(mix, later), -share, row, mix->columns);
        }
    }
    for (int i = 0; i < mix->columns; i++) {
        row[i] *= boost * sqrt(SG_SAMPLES / square);
    }
}

static double boost_of(const sg_model *model, int condition, double grading) {
    const sg_forms *forms = &model->system->conditions;
    if (condition / model->parts >= forms->count) {
        return 1;
    }
    const int degree = sg_form_degree(&forms->items[condition / model->parts]);
    return degree == 1 ? linear_boost : pow(grading, degree > 3 ? degree - 3 : 0);
}

/* Clears the gradients. */
static void whiten(sg_model *balanced, const sg_model *model, sg_matrix *gradients,
                   double grading) {
    sg_matrix mix;
    sg_model_get_mix(&mix, model);
    for (int condition = 0; condition < model->conditions; condition++) {
        separate(&mix, gradients, condition, boost_of(model, condition, grading));
    }
    sg_model_set_mix(balanced, &mix);
    sg_matrix_clear(&mix);
    sg_matrix_clear(gradients);
}

void sg_balance_at_random(sg_model *balanced, sg_lanes *plain, double spread, double grading,
                          sg_random random, const atomic_bool *stop) {
    const sg_model *model = plain->model;
    sg_matrix gradients;
    sg_matrix_init(&gradients, model->conditions, SG_SAMPLES * model->variables);
    for (int first = 0; first < SG_SAMPLES; first += model->lanes) {
        for (int lane = 0; lane < model->lanes; lane++) {
            double point[SG_MAX_VARIABLES];
            sg_propose_near_even(point, model, spread / model->system->problem.stages, &random);
            sg_lane_set(plain->points, point, model->variables, lane, model->lanes);
        }
        approach_conditions(plain, stop);
        record_gradients(&gradients, plain, first);
    }
    whiten(balanced, model, &gradients, grading);
}

void sg_balance_at(sg_model *balanced, sg_lanes *plain, const double *const *points, int count,
                   double grading) {
    const sg_model *model = plain->model;
    sg_matrix gradients;
    sg_matrix_init(&gradients, model->conditions, SG_SAMPLES * model->variables);
    for (int first = 0; first < SG_SAMPLES; first += model->lanes) {
        for (int lane = 0; lane < model->lanes; lane++) {
            sg_lane_set(plain->points, points[(first + lane) % count], model->variables, lane,
                        model->lanes);
        }
        record_gradients(&gradients, plain, first);
    }
    whiten(balanced, model, &gradients, grading);
}
