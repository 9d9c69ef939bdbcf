#include "runtime/search/balance.h"

#include "runtime/search/dense.h"
#include "runtime/search/propose.h"
#include "runtime/search/surface.h"

enum { SAMPLES = 2 * SG_MAX_LANES };

/* Of the samples around equal steps, in units of such a step. */
static const double spread_low = 0.8;
static const double spread_high = 3;
static const double balance_power = 0.5;
static const double linear_boost = 10;
static const double rounds = 1;
static const double approach_steps = 10;
static const double approach_weight = 1e-4;
static const double approach_fall = 1e-2;
static const double approach_damping = 1;

static void load_samples(sg_lanes *lanes, const sg_matrix *samples, int first) {
    for (int lane = 0; lane < lanes->model->lanes; lane++) {
        sg_lane_set(lanes->points, sg_matrix_row(samples, first + lane), samples->columns, lane,
                    lanes->model->lanes);
    }
}

/* The echo is purest near the conditions. */
static void approach_conditions(sg_matrix *samples, int first, sg_lanes *lanes, double weight) {
    const int width = lanes->model->lanes;
    load_samples(lanes, samples, first);
    for (int lane = 0; lane < width; lane++) {
        lanes->weight[lane] = weight;
        lanes->damping[lane] = approach_damping;
    }
    for (int step = 0; step < approach_steps; step++) {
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
    for (int lane = 0; lane < width; lane++) {
        sg_lane_get(sg_matrix_row(samples, first + lane), lanes->points, samples->columns, lane,
                    width);
    }
}

/* Row i holds the gradients of condition i at all samples, one after another. */
static void gather_gradients(sg_matrix *gradients, const sg_matrix *samples, int first,
                             sg_lanes *lanes) {
    const int width = lanes->model->lanes;
    const int variables = samples->columns;
    load_samples(lanes, samples, first);
    lanes->code->evaluate(lanes, lanes->rows, lanes->jacobian, lanes->points);
    for (int lane = 0; lane < width; lane++) {
        for (int row = 0; row < gradients->rows; row++) {
            sg_lane_get(sg_matrix_row(gradients, row) + (first + lane) * variables,
                        lanes->jacobian + row * variables * width, variables, lane, width);
        }
    }
}

/* One step of Gram-Schmidt on the gradients, with the same operations on the mix. */
static void separate(sg_matrix *mix, sg_matrix *gradients, int condition, double boost) {
    const double *own = sg_matrix_row(gradients, condition);
    const double square = sg_dot(own, own, gradients->columns);
    if (!(square > 1e-16 && isfinite(square))) {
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
        row[i] *= boost * pow(SAMPLES / square, balance_power);
    }
}

static bool is_linear(const sg_model *model, int condition) {
    const sg_words *words = &model->system->conditions;
    return condition / model->parts < words->count &&
           sg_word_length(&words->items[condition / model->parts]) == 1;
}

void sg_balance(sg_model *balanced, sg_lanes *descent, sg_lanes *plain, sg_random random) {
    const sg_model *model = plain->model;
    const double spread =
        sg_random_log_uniform(&random, spread_low, spread_high) / model->system->problem.stages;
    sg_matrix samples;
    sg_matrix gradients;
    sg_matrix_init(&samples, SAMPLES, model->variables);
    sg_matrix_init(&gradients, model->conditions, SAMPLES * model->variables);
    for (int i = 0; i < SAMPLES; i++) {
        sg_propose_near_even(sg_matrix_row(&samples, i), model, spread, &random);
    }
    double weight = approach_weight;
    for (int round = 0; round < rounds; round++, weight *= approach_fall) {
        for (int first = 0; first < SAMPLES; first += model->lanes) {
            approach_conditions(&samples, first, round == 0 ? plain : descent, weight);
            gather_gradients(&gradients, &samples, first, plain);
        }
        sg_matrix mix;
        sg_model_get_mix(&mix, model);
        for (int condition = 0; condition < model->conditions; condition++) {
            separate(&mix, &gradients, condition, is_linear(model, condition) ? linear_boost : 1);
        }
        sg_model_set_mix(balanced, &mix);
        sg_matrix_clear(&mix);
    }
    sg_matrix_clear(&gradients);
    sg_matrix_clear(&samples);
}
