#include "jobs/search/pair_goal.h"

#include "base/dense.h"
#include "base/memory.h"
#include "scheme/analysis/evaluate.h"
#include "scheme/analysis/order.h"

#include <complex.h>

static int parts_of(const sg_system *system) {
    return system->problem.is_complex ? 2 : 1;
}

void sg_goal_embedded(sg_goal *goal, const sg_system *system, const sg_table *parent) {
    /* Below this, the parent's own error outweighs the partner's even at a step size of 0.1. */
    const sg_order found = sg_table_order(parent, 0);
    const double negligible = 0.1 * found.lem / (found.order + 1);
    goal->exclusions = (sg_exclusions){
        .rows = system->leading.count * parts_of(system), .count = 1, .balls = {{0, negligible}}};
}

/* The goal's leading error rows at the parent; a new array. */
static sg_complex *parent_errors(const sg_goal *goal, const sg_system *system,
                                 const sg_table *parent) {
    const int parts = parts_of(system);
    const int count = system->leading.count;
    sg_forms leading = {0}; /* the system's, but with the parent's gradients */
    sg_table_leading(&leading, parent, system->problem.order);
    sg_complex *residuals = sg_table_residuals(parent, &leading);
    sg_forms_clear(&leading);
    sg_complex *errors = SG_NEW(sg_complex, count);
    for (int i = 0; i < count; i++) {
        const double *row = sg_matrix_row(&goal->mix, goal->conditions + i * parts);
        for (int j = 0; j < count; j++) {
            errors[i] += row[goal->conditions + j * parts] * residuals[j];
        }
    }
    sg_free(residuals);
    return errors;
}

/* Rows `to` of the mix gain `factor` times rows `from` of the old one, as complex numbers. */
static void add_rows(sg_matrix *mix, int to, sg_complex factor, const sg_matrix *old, int from,
                     int parts) {
    for (int part = 0; part < parts; part++) {
        double *row = sg_matrix_row(mix, to + part);
        sg_add_scaled(row, creal(factor), sg_matrix_row(old, from + part), mix->columns);
        if (parts == 2) {
            sg_add_scaled(row, part == 0 ? -cimag(factor) : cimag(factor),
                          sg_matrix_row(old, from + 1 - part), mix->columns);
        }
    }
}

void sg_goal_milne(sg_goal *goal, const sg_system *system, const sg_table *parent) {
    const int parts = parts_of(system);
    const int count = system->leading.count;
    sg_complex *errors = parent_errors(goal, system, parent);
    const double size = sg_vector_norm(errors, count);
    int pivot = 0;
    for (int i = 1; i < count; i++) {
        pivot = cabs(errors[i]) > cabs(errors[pivot]) ? i : pivot;
    }

    sg_matrix old = goal->mix;
    sg_matrix_init(&goal->mix, old.rows, old.columns);
    const int first = goal->conditions;
    for (int row = 0; row < old.rows; row += parts) {
        if (row < first || row >= first + count * parts) {
            add_rows(&goal->mix, row, 1, &old, row, parts);
        }
    }
    for (int i = 0; i < count; i++) {
        if (i != pivot) {
            add_rows(&goal->mix, goal->conditions, 1, &old, first + i * parts, parts);
            add_rows(&goal->mix, goal->conditions, -errors[i] / errors[pivot], &old,
                     first + pivot * parts, parts);
            goal->conditions += parts;
        }
    }
    /* The row that is left reads (g + 1) * size. Near g = 1 the two schemes do not differ enough,
     * and g = 0 is a scheme of higher order. */
    add_rows(&goal->mix, goal->conditions, size / errors[pivot], &old, first + pivot * parts,
             parts);
    goal->first_error_offset = size;
    goal->exclusions = (sg_exclusions){
        .rows = parts, .count = 2, .balls = {{2 * size, 0.5 * size}, {size, 0.01 * size}}};
    sg_matrix_clear(&old);
    sg_free(errors);
}
