#include "runtime/tune/direct_fit.h"

#include "base/dense.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>

enum { MOST_STEPS_PER_JACOBIAN = 8 };

/* Of a change in the coefficients. */
static const double first_radius = 0.03;
static const double radius_factor = 2.2;

/* A step is not worth its run if it is foreseen to leave more than this share of the error. */
static const double worthwhile = 0.98;

/* Shares of the foreseen gain. A step that gains less than the first is corrected for the
 * curvature, one that gains the second widens the radius, and below the third the Jacobian is
 * stale. */
static const double straight_gain = 0.7;
static const double good_gain = 0.5;
static const double poor_gain = 0.25;

/* A scheme that was run, at an offset from the fit's point along the tangents. */
typedef struct {
    double *offset;
    double *point;
    double *errors;
    double size; /* of the errors; not finite if there are none */
    sg_tune_candidate *candidate;
} fit_sample;

typedef struct {
    sg_direct_fit *fit;
    const sg_fit_target *target;
    int length; /* of the errors */
    sg_matrix tangents;
    sg_matrix jacobian; /* a row for each tangent */
    double *scratch;
} iteration;

static sg_tune_candidate *candidate_at(const sg_direct_fit *fit, const double *point) {
    sg_scheme scheme;
    sg_family_init_scheme(&scheme, fit->family, point);
    sg_tune_candidate *candidate = sg_tune_candidates_add(fit->candidates, &scheme);
    sg_scheme_clear(&scheme);
    return candidate;
}

bool sg_direct_fit_init(sg_direct_fit *fit, const sg_family *family, const sg_flows *start,
                        const sg_evaluator *evaluator, sg_tune_candidates *candidates) {
    *fit = (sg_direct_fit){.family = family,
                           .evaluator = evaluator,
                           .candidates = candidates,
                           .point = SG_NEW(double, family->variables),
                           .radius = first_radius};
    if (sg_family_locate(fit->point, family, start)) {
        sg_matrix tangents;
        sg_family_init_tangents(&tangents, family, fit->point);
        fit->directions = tangents.rows;
        sg_matrix_clear(&tangents);
    }
    if (fit->directions == 0) {
        sg_direct_fit_clear(fit);
        return false;
    }
    fit->candidate = candidate_at(fit, fit->point);
    return true;
}

void sg_direct_fit_clear(sg_direct_fit *fit) {
    sg_free(fit->point);
    fit->point = NULL;
}

static void sample_init(fit_sample *item, const iteration *state) {
    *item = (fit_sample){.offset = SG_NEW(double, state->tangents.rows),
                         .point = SG_NEW(double, state->tangents.columns),
                         .errors = SG_NEW(double, state->length),
                         .size = NAN};
}

static void sample_clear(fit_sample *item) {
    sg_free(item->offset);
    sg_free(item->point);
    sg_free(item->errors);
}

static void exchange(fit_sample *first, fit_sample *second) {
    const fit_sample kept = *first;
    *first = *second;
    *second = kept;
}

static double norm(const double *values, int count) {
    return sqrt(sg_dot(values, values, count));
}

/* Finds the family's point at the sample's offset. A bound may change that offset. */
static bool place(fit_sample *item, const iteration *state) {
    const sg_matrix *tangents = &state->tangents;
    const double *base = state->fit->point;
    memcpy(item->point, base, (size_t)tangents->columns * sizeof(double));
    for (int k = 0; k < tangents->rows; k++) {
        sg_add_scaled(item->point, item->offset[k], sg_matrix_row(tangents, k), tangents->columns);
    }
    if (!sg_family_project(item->point, state->fit->family)) {
        return false;
    }
    for (int k = 0; k < tangents->rows; k++) {
        item->offset[k] = 0;
        for (int i = 0; i < tangents->columns; i++) {
            item->offset[k] += sg_matrix_row(tangents, k)[i] * (item->point[i] - base[i]);
        }
    }
    return true;
}

static void request(const iteration *state, const sg_tune_candidate *candidate) {
    const sg_evaluator *evaluator = state->fit->evaluator;
    for (int i = 0; i < state->target->count; i++) {
        sg_error_request(evaluator, candidate, state->target->steps[i], sg_fitted_cases(evaluator));
    }
}

static bool read_errors(double *errors, const iteration *state,
                        const sg_tune_candidate *candidate) {
    const int length = state->length / state->target->count;
    for (int i = 0; i < state->target->count; i++, errors += length) {
        if (!sg_error_vector(errors, state->fit->evaluator, candidate, state->target->steps[i])) {
            return false;
        }
        for (int k = 0; k < length; k++) {
            errors[k] *= state->target->weights[i];
        }
    }
    return true;
}

static void run(fit_sample *item, const iteration *state) {
    item->candidate = candidate_at(state->fit, item->point);
    request(state, item->candidate);
    sg_queue_flush(state->fit->evaluator->queue);
    item->size = read_errors(item->errors, state, item->candidate)
                     ? norm(item->errors, state->length)
                     : INFINITY;
}

/* It balances the noise in a difference quotient against the curvature. */
static double difference_step(const iteration *state, const fit_sample *base) {
    const sg_evaluator *evaluator = state->fit->evaluator;
    const double scale = fmax(evaluator->size, 10 * base->size / state->target->weights[0]);
    return fmin(fmax(sqrt(evaluator->noise / scale), 1e-7), 1e-2);
}

/* At a bound only one sense of a tangent may be open. NULL if neither is. */
static sg_tune_candidate *probe_along(double *length, fit_sample *probe, const iteration *state,
                                      int tangent) {
    for (int sense = 0; sense < 2; sense++, *length = -*length) {
        memset(probe->offset, 0, (size_t)state->tangents.rows * sizeof(double));
        probe->offset[tangent] = *length;
        if (place(probe, state) && fabs(probe->offset[tangent] / *length - 1) < 1e-3) {
            return candidate_at(state->fit, probe->point);
        }
    }
    return NULL;
}

/* The row of a probe that fails stays zero, so no step goes that way. */
static void measure_jacobian(iteration *state, const fit_sample *base, fit_sample *probe) {
    const int count = state->tangents.rows;
    const sg_tune_candidate **probes = sg_alloc((size_t)count, sizeof(void *));
    double *lengths = SG_NEW(double, count);
    for (int k = 0; k < count; k++) {
        lengths[k] = difference_step(state, base);
        probes[k] = probe_along(&lengths[k], probe, state, k);
        if (probes[k] != NULL) {
            request(state, probes[k]);
        }
    }
    sg_queue_flush(state->fit->evaluator->queue);
    for (int k = 0; k < count; k++) {
        if (probes[k] != NULL && read_errors(probe->errors, state, probes[k])) {
            sg_add_scaled(probe->errors, -1, base->errors, state->length);
            sg_add_scaled(sg_matrix_row(&state->jacobian, k), 1 / lengths[k], probe->errors,
                          state->length);
        }
    }
    sg_free(lengths);
    sg_free(probes);
}

/* Leaves in the scratch the errors that the Jacobian foresees at `to`, and returns their size. */
static double foresee(const iteration *state, const fit_sample *from, const fit_sample *to) {
    memcpy(state->scratch, from->errors, (size_t)state->length * sizeof(double));
    for (int k = 0; k < state->jacobian.rows; k++) {
        sg_add_scaled(state->scratch, to->offset[k] - from->offset[k],
                      sg_matrix_row(&state->jacobian, k), state->length);
    }
    return norm(state->scratch, state->length);
}

/* Places `to` at the damped step from `from` that takes `errors` away. */
static bool step_against(fit_sample *to, const iteration *state, const fit_sample *from,
                         const double *errors, double damping) {
    sg_solve_damped(to->offset, &state->jacobian, errors, damping);
    for (int k = 0; k < state->jacobian.rows; k++) {
        to->offset[k] = from->offset[k] - to->offset[k];
    }
    return place(to, state);
}

/* Leaves in the scratch what the Jacobian did not foresee. */
static void unforeseen(const iteration *state, const fit_sample *from, const fit_sample *to) {
    foresee(state, from, to);
    for (int i = 0; i < state->length; i++) {
        state->scratch[i] = to->errors[i] - state->scratch[i];
    }
}

/* Good schemes lie in a narrow, curved valley, which a straight step leaves. A second solve with
 * the same Jacobian leads back into it. */
static void correct(fit_sample *trial, fit_sample *spare, const iteration *state,
                    const fit_sample *best, double damping) {
    unforeseen(state, best, trial);
    if (step_against(spare, state, trial, state->scratch, damping) &&
        foresee(state, trial, spare) < best->size) {
        run(spare, state);
        if (spare->size < trial->size) {
            exchange(trial, spare);
        }
    }
}

/* Broyden's update. */
static void update_jacobian(iteration *state, const fit_sample *from, const fit_sample *to) {
    unforeseen(state, from, to);
    double square = 0;
    for (int k = 0; k < state->jacobian.rows; k++) {
        square += pow(to->offset[k] - from->offset[k], 2);
    }
    for (int k = 0; k < state->jacobian.rows && square > 0; k++) {
        sg_add_scaled(sg_matrix_row(&state->jacobian, k),
                      (to->offset[k] - from->offset[k]) / square, state->scratch, state->length);
    }
}

static void descend(fit_sample *best, fit_sample *trial, fit_sample *spare, iteration *state) {
    sg_direct_fit *fit = state->fit;
    const sg_queue *queue = fit->evaluator->queue;
    bool has_gained = false;
    for (int i = 0; i < MOST_STEPS_PER_JACOBIAN && sg_budget_schemes_left(queue->budget) > 0; i++) {
        const double damping = best->size / fit->radius;
        const double foreseen = step_against(trial, state, best, best->errors, damping)
                                    ? foresee(state, best, trial)
                                    : INFINITY;
        if (foreseen < best->size && foreseen > worthwhile * best->size) {
            fit->radius = fmin(1, radius_factor * fit->radius);
            continue;
        }
        trial->size = INFINITY;
        if (foreseen < best->size) {
            run(trial, state);
        }
        if (isfinite(trial->size) &&
            best->size - trial->size < straight_gain * (best->size - foreseen)) {
            correct(trial, spare, state, best, damping);
        }
        if (trial->size >= best->size) {
            if (has_gained) {
                return;
            }
            fit->radius /= radius_factor;
            continue;
        }
        const double gain = (best->size - trial->size) / (best->size - foreseen);
        update_jacobian(state, best, trial);
        exchange(best, trial);
        has_gained = true;
        fit->radius = fmin(1, fit->radius * (gain > good_gain ? radius_factor : 1));
        if (gain < poor_gain) {
            return;
        }
    }
}

double sg_direct_fit_iterate(sg_direct_fit *fit, const sg_fit_target *target) {
    const sg_evaluator *evaluator = fit->evaluator;
    if (sg_budget_schemes_left(evaluator->queue->budget) < fit->directions + 2 ||
        !sg_queue_is_open(evaluator->queue)) {
        return NAN;
    }
    iteration state = {.fit = fit,
                       .target = target,
                       .length = target->count * evaluator->cases * evaluator->values};
    sg_family_init_tangents(&state.tangents, fit->family, fit->point);
    sg_matrix_init(&state.jacobian, state.tangents.rows, state.length);
    state.scratch = SG_NEW(double, state.length);
    fit_sample samples[3];
    for (int i = 0; i < SG_COUNT(samples); i++) {
        sample_init(&samples[i], &state);
    }
    fit_sample *best = &samples[0];
    const size_t bytes = (size_t)fit->family->variables * sizeof(double);
    memcpy(best->point, fit->point, bytes);
    run(best, &state);
    const double before = best->size;
    if (isnormal(before)) {
        measure_jacobian(&state, best, &samples[1]);
        descend(best, &samples[1], &samples[2], &state);
    }
    const double share = best->size < before ? best->size / before : 1;
    memcpy(fit->point, best->point, bytes);
    fit->candidate = best->candidate;
    for (int i = 0; i < SG_COUNT(samples); i++) {
        sample_clear(&samples[i]);
    }
    sg_free(state.scratch);
    sg_matrix_clear(&state.jacobian);
    sg_matrix_clear(&state.tangents);
    return share;
}
