/* Computes the features of schemes, and fits the simulator's errors to them. */
#include "runtime/tune/surrogate.h"

#include "base/dense.h"
#include "base/memory.h"
#include "runtime/tune/errors.h"
#include "scheme/analysis/evaluate.h"
#include "scheme/analysis/order.h"
#include "scheme/shape.h"

#include <complex.h>
#include <math.h>
#include <string.h>

/* Over the median: such a run has blown up, though its numbers are finite. */
static const double most_error = 1000;

double *sg_features_of(const sg_feature_map *map, const sg_table *table) {
    const int parts = map->parts;
    const int count = map->natural.columns;
    sg_complex *residuals = sg_table_residuals(table, map->rows);
    double *rows = SG_NEW(double, count);
    for (int i = 0; i < count; i++) {
        rows[i] = i % parts == 0 ? creal(residuals[i / parts]) : cimag(residuals[i / parts]);
    }
    double *features = SG_NEW(double, map->count);
    for (int i = 0; i < map->count; i++) {
        features[i] = sg_dot(sg_matrix_row(&map->natural, i), rows, count);
    }
    sg_free(rows);
    sg_free(residuals);
    return features;
}

/* The features leave out what the ansatz rules out: even degrees, and for a composition without the
 * next degree most of the leading one. */
static bool has_shape(const sg_feature_map *map, const sg_table *table) {
    const sg_problem *problem = map->problem;
    const sg_shape shape = sg_shape_find(NULL, table, 1e-12);
    const bool is_reduced = problem->ansatz == SG_COMPOSITION && map->leading == map->count;
    return (!sg_problem_is_symmetric(problem) || shape.symmetric) &&
           (!is_reduced || (shape.composition && (shape.sweep[0] != 0) == problem->outer_b));
}

bool sg_features_examine(const sg_feature_map *map, sg_tune_candidate *candidate) {
    if (candidate->is_examined) {
        return candidate->is_comparable;
    }
    const sg_problem *problem = map->problem;
    sg_table table = candidate->scheme.table;
    table.structure = problem->structure;
    const bool is_own = candidate->kind != SG_EXTERNAL;
    const sg_order found = is_own ? (sg_order){.order = problem->order}
                                  : sg_table_order_up_to(&table, problem->order, 0);
    candidate->is_examined = true;
    if (found.order == problem->order) {
        candidate->features = sg_features_of(map, &table);
        const bool is_beyond = sg_max_norm(candidate->features, map->count) < 1e-12;
        candidate->is_comparable =
            !is_beyond && (is_own || (found.max_residual < 1e-12 && has_shape(map, &table)));
    }
    return candidate->is_comparable;
}

static void choose_observed(sg_tune_candidates *observed, const sg_tune_state *state,
                            const sg_feature_map *map, sg_workload workload) {
    double *errors = SG_NEW(double, state->candidates.count);
    sg_tune_candidates usable = {0};
    for (int i = 0; i < state->candidates.count; i++) {
        sg_tune_candidate *candidate = state->candidates.items[i];
        const double error = sg_plain_error(state, candidate, workload);
        if (isfinite(error) && sg_features_examine(map, candidate)) {
            errors[usable.count] = error;
            sg_tune_candidates_add(&usable, candidate);
        }
    }
    const double limit = usable.count > 0 ? most_error * sg_median(errors, usable.count) : 0;
    for (int i = 0; i < usable.count; i++) {
        if (sg_plain_error(state, usable.items[i], workload) <= limit) {
            sg_tune_candidates_add(observed, usable.items[i]);
        }
    }
    sg_free(usable.items);
    sg_free(errors);
}

/* In blocks, so that long outputs are not copied whole. */
static void add_products(sg_matrix *products, const sg_tune_state *state,
                         const sg_tune_candidates *observed, long steps, int number,
                         double weight) {
    enum { BLOCK = 256 };
    const sg_simulation *reference =
        sg_state_find(state, state->reference, state->reference_steps, number);
    sg_matrix errors;
    sg_matrix_init(&errors, observed->count, BLOCK);
    for (int first = 0; first < reference->count; first += BLOCK) {
        const int length = FLINT_MIN(BLOCK, reference->count - first);
        for (int i = 0; i < observed->count; i++) {
            const double *values = sg_state_find(state, observed->items[i], steps, number)->values;
            double *row = sg_matrix_row(&errors, i);
            memcpy(row, values + first, (size_t)length * sizeof(double));
            sg_add_scaled(row, -1, reference->values + first, length);
            for (int j = 0; j <= i; j++) {
                sg_matrix_row(products, i)[j] +=
                    sg_dot(row, sg_matrix_row(&errors, j), length) * weight / reference->count;
                sg_matrix_row(products, j)[i] = sg_matrix_row(products, i)[j];
            }
        }
    }
    sg_matrix_clear(&errors);
}

static void add_fit(sg_surrogate *surrogate, const sg_tune_state *state, const sg_feature_map *map,
                    const sg_tune_candidates *observed, sg_workload workload) {
    const double unit = sg_error_at_cost(state, state->baseline, workload);
    sg_observations seen = {.leading = map->leading, .noise = state->noise / unit};
    sg_matrix_init(&seen.features, observed->count, map->count);
    sg_matrix_init(&seen.products, observed->count, observed->count);
    for (int number = 1; number <= state->cases; number++) {
        add_products(&seen.products, state, observed, workload.steps, number,
                     1 / (unit * unit * state->cases));
    }
    for (int i = 0; i < observed->count; i++) {
        memcpy(sg_matrix_row(&seen.features, i), observed->items[i]->features,
               (size_t)map->count * sizeof(double));
        sg_matrix_row(&seen.products, i)[i] += 1e-30; /* a run may equal the reference */
    }
    sg_fit fit;
    sg_fit_init(&fit, &seen);
    const int entries = map->count * map->count;
    const double share = 1.0 / state->settings->step_count;
    sg_add_scaled(surrogate->fit.mean.entries, share, fit.mean.entries, entries);
    sg_add_scaled(surrogate->fit.uncertainty.entries, share, fit.uncertainty.entries, entries);
    surrogate->fit.misfit = fmax(surrogate->fit.misfit, fit.misfit);
    sg_fit_clear(&fit);
    sg_matrix_clear(&seen.products);
    sg_matrix_clear(&seen.features);
}

void sg_surrogate_init(sg_surrogate *surrogate, const sg_tune_state *state,
                       const sg_feature_map *map) {
    *surrogate = (sg_surrogate){.fit.misfit = NAN, .schemes = INT_MAX};
    sg_matrix_init(&surrogate->fit.mean, map->count, map->count);
    sg_matrix_init(&surrogate->fit.uncertainty, map->count, map->count);
    for (int i = 0; i < state->settings->step_count; i++) {
        const sg_workload workload = sg_fitted_workload(state, i);
        sg_tune_candidates observed = {0};
        choose_observed(&observed, state, map, workload);
        if (observed.count > 0) {
            add_fit(surrogate, state, map, &observed, workload);
        }
        surrogate->schemes = FLINT_MIN(surrogate->schemes, observed.count);
        sg_free(observed.items);
    }
}
