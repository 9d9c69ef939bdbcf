/* Computes the features of schemes, and fits the simulator's errors to them. */
#include "runtime/tune/surrogate.h"

#include "base/dense.h"
#include "base/memory.h"
#include "scheme/analysis/evaluate.h"
#include "scheme/analysis/order.h"
#include "scheme/shape.h"

#include <complex.h>
#include <math.h>
#include <string.h>

/* Over the median: such a run has blown up, though its numbers are finite. */
static const double most_error = 1000;

void sg_feature_map_clear(sg_feature_map *map) {
    for (int i = 0; i < map->examined_count; i++) {
        sg_free(map->examined[i].features);
    }
    sg_free(map->examined);
    sg_matrix_clear(&map->natural);
}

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

/* The error of a processed scheme depends on its processor too, so only the problem's own are
 * alike in that. */
static sg_examined examine(const sg_feature_map *map, const sg_tune_candidate *candidate) {
    const sg_problem *problem = map->problem;
    sg_examined examined = {.candidate = candidate};
    sg_table table = candidate->scheme.table;
    table.structure = problem->structure;
    const bool is_own = candidate->origin.kind >= SG_PROBE;
    const sg_order found = is_own ? (sg_order){.order = problem->order}
                           : problem->structure.is_processed && !has_shape(map, &table)
                               ? (sg_order){0}
                               : sg_table_order_up_to(&table, problem->order, 0);
    if (found.order == problem->order) {
        examined.features = sg_features_of(map, &table);
        const bool is_beyond = sg_max_norm(examined.features, map->count) < 1e-12;
        const bool is_alike = found.max_residual < 1e-12 && has_shape(map, &table) &&
                              !problem->structure.is_processed;
        examined.is_comparable = !is_beyond && (is_own || is_alike);
    }
    return examined;
}

sg_examined sg_features_examine(sg_feature_map *map, const sg_tune_candidate *candidate) {
    for (int i = 0; i < map->examined_count; i++) {
        if (map->examined[i].candidate == candidate) {
            return map->examined[i];
        }
    }
    map->examined = SG_RESIZE(sg_examined, map->examined, map->examined_count + 1);
    return map->examined[map->examined_count++] = examine(map, candidate);
}

/* Returns their count. The schemes of a direct fit have no name, and lie too near to each other. */
static int choose_observed(sg_examined *observed, sg_feature_map *map, const sg_workload *workload,
                           const sg_tune_candidates *candidates, long steps) {
    double *errors = SG_NEW(double, 2 * candidates->count);
    double *sorted = errors + candidates->count;
    int usable = 0;
    for (int i = 0; i < candidates->count; i++) {
        const sg_tune_candidate *candidate = candidates->items[i];
        const double error = sg_error_known(workload->evaluator, candidate, steps, workload->cases);
        if (isfinite(error) && candidate->scheme.name != NULL &&
            sg_features_examine(map, candidate).is_comparable) {
            observed[usable] = sg_features_examine(map, candidate);
            errors[usable] = sorted[usable] = error;
            usable++;
        }
    }
    const double limit = usable > 0 ? most_error * sg_median(sorted, usable) : 0;
    int count = 0;
    for (int i = 0; i < usable; i++) {
        if (errors[i] <= limit) {
            observed[count++] = observed[i];
        }
    }
    sg_free(errors);
    return count;
}

/* In blocks, so that long outputs are not copied whole. */
static void add_products(sg_matrix *products, const sg_evaluator *evaluator,
                         const sg_examined *observed, long steps, int number, double weight) {
    enum { BLOCK = 256 };
    const sg_simulation *reference = sg_reference_run(evaluator, number);
    sg_matrix errors;
    sg_matrix_init(&errors, products->rows, BLOCK);
    for (int first = 0; first < reference->count; first += BLOCK) {
        const int length = FLINT_MIN(BLOCK, reference->count - first);
        for (int i = 0; i < products->rows; i++) {
            const double *values =
                sg_queue_find(evaluator->queue, observed[i].candidate, steps, number)->values;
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

/* Of the errors over `unit`. */
static void init_fit(sg_fit *fit, const sg_feature_map *map, const sg_evaluator *evaluator,
                     const sg_examined *observed, int count, long steps, double unit) {
    sg_observations seen = {.leading = map->leading, .noise = evaluator->noise / unit};
    sg_matrix_init(&seen.features, count, map->count);
    sg_matrix_init(&seen.products, count, count);
    for (int number = 1; number <= evaluator->cases; number++) {
        add_products(&seen.products, evaluator, observed, steps, number,
                     1 / (unit * unit * evaluator->cases));
    }
    for (int i = 0; i < count; i++) {
        memcpy(sg_matrix_row(&seen.features, i), observed[i].features,
               (size_t)map->count * sizeof(double));
        sg_matrix_row(&seen.products, i)[i] += 1e-30; /* a run may equal the reference */
    }
    sg_fit_init(fit, &seen);
    sg_matrix_clear(&seen.products);
    sg_matrix_clear(&seen.features);
}

void sg_surrogate_init(sg_surrogate *surrogate, sg_feature_map *map, const sg_workload *workload,
                       const sg_tune_candidates *candidates, const sg_tune_candidate *baseline) {
    *surrogate = (sg_surrogate){.fit.misfit = NAN, .schemes = INT_MAX};
    sg_fit *sum = &surrogate->fit;
    sg_matrix_init(&sum->mean, map->count, map->count);
    sg_matrix_init(&sum->uncertainty, map->count, map->count);
    sg_examined *observed = SG_NEW(sg_examined, candidates->count);
    for (int i = 0; i < workload->step_count; i++) {
        const int count = choose_observed(observed, map, workload, candidates, workload->steps[i]);
        surrogate->schemes = FLINT_MIN(surrogate->schemes, count);
        if (count == 0) {
            continue;
        }
        sg_fit fit;
        init_fit(&fit, map, workload->evaluator, observed, count, workload->steps[i],
                 sg_workload_error(workload, baseline, i));
        const double share = 1.0 / workload->step_count;
        sg_add_scaled(sum->mean.entries, share, fit.mean.entries, map->count * map->count);
        sg_add_scaled(sum->uncertainty.entries, share, fit.uncertainty.entries,
                      map->count * map->count);
        sum->misfit = fmax(sum->misfit, fit.misfit);
        sg_fit_clear(&fit);
    }
    sg_free(observed);
}
