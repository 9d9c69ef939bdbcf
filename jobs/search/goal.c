#include "jobs/search/goal.h"

#include "algebra/measure/energy.h"
#include "algebra/measure/measure_matrix.h"
#include "algebra/problem/strang_algebra.h"
#include "base/dense.h"
#include "base/memory.h"
#include "gen/kernel/search_rows.h"
#include "scheme/analysis/evaluate.h"
#include "scheme/analysis/order.h"

#include <complex.h>
#include <math.h>
#include <string.h>

/* Replaces a tall matrix by a square one that gives every vector the same norm. */
static void compress(sg_matrix *matrix) {
    sg_matrix transposed;
    sg_matrix_init_transposed(&transposed, matrix);
    sg_lq lq;
    sg_lq_init(&lq, transposed.rows, transposed.columns);
    sg_lq_factor(&lq, &transposed, transposed.rows, 0);
    sg_matrix_clear(matrix);
    sg_matrix_init(matrix, lq.rank, transposed.rows);
    for (int j = 0; j < lq.rank; j++) {
        for (int i = 0; i <= j; i++) {
            sg_matrix_row(matrix, i)[lq.chosen[j]] = sg_matrix_row(&lq.lower, j)[i];
        }
    }
    sg_lq_clear(&lq);
    sg_matrix_clear(&transposed);
}

static void multiply(sg_matrix *matrix, const sg_matrix *right) {
    sg_matrix left = *matrix;
    sg_matrix_init_product(matrix, &left, right);
    sg_matrix_clear(&left);
}

/* Applies the mix to a kernel's effective residuals, and drops the rows that are then zero. */
static void process(sg_goal *goal, const sg_forms *rows, const sg_structure *structure) {
    fmpq_mat_t exact;
    sg_effective_map_init(exact, &goal->products, rows, structure);
    sg_matrix map;
    sg_matrix_init(&map, (int)exact->r, (int)exact->c);
    for (int i = 0; i < map.rows * map.columns; i++) {
        map.entries[i] = fmpq_get_d(fmpq_mat_entry(exact, i / map.columns, i % map.columns));
    }
    sg_matrix *mix = &goal->mix;
    multiply(mix, &map);
    for (int i = mix->rows - 1; i >= 0; i--) {
        double *row = sg_matrix_row(mix, i);
        if (sg_max_norm(row, mix->columns) == 0) {
            mix->rows--;
            goal->conditions -= i < goal->conditions;
            memmove(row, row + mix->columns,
                    (size_t)((mix->rows - i) * mix->columns) * sizeof(double));
        }
    }
    sg_matrix_clear(&map);
    fmpq_mat_clear(exact);
}

/* Real and imaginary parts are mixed alike. */
static void make_complex(sg_goal *goal) {
    sg_matrix real = goal->mix;
    sg_matrix_init(&goal->mix, 2 * real.rows, 2 * real.columns);
    for (int i = 0; i < goal->mix.rows; i++) {
        for (int j = 0; j < real.columns; j++) {
            sg_matrix_row(&goal->mix, i)[2 * j + i % 2] = sg_matrix_row(&real, i / 2)[j];
        }
    }
    goal->conditions *= 2;

    sg_matrix_clear(&real);
}

/* The kernel's error rows are left out, and the objective's own take their place. */
static void init_own(sg_goal *goal, sg_forms *rows, const sg_system *system, sg_own_rows own) {
    sg_search_rows(rows, NULL, system, false);
    const int conditions = system->conditions.count;
    /* Good schemes for large steps lie far nearer to even steps than others do. */
    const double scale = 0.5 / sqrt(system->problem.stages);
    *goal = (sg_goal){.own = own, .conditions = conditions, .zero = 1e-11, .scale = scale};
    sg_matrix errors;
    sg_matrix_init(&errors, own.error_count, rows->count - conditions + own.error_count);
    for (int i = 0; i < own.error_count; i++) {
        sg_matrix_row(&errors, i)[rows->count - conditions + i] = 1;
    }
    sg_mix_init(&goal->mix, conditions, &errors);
    sg_matrix_clear(&errors);
}

/* Whether the unknowns are the real weights of all steps, the conditions are those of the algebra
 * of Y1, Y3, ..., and the error rows are its next degree. */
static bool is_plain_composition(const sg_system *system, const sg_forms *error_rows) {
    const sg_problem *problem = &system->problem;
    if (problem->ansatz != SG_COMPOSITION || problem->is_complex || problem->fix_count > 0 ||
        problem->structure.is_processed ||
        sg_forms_of_one_degree(error_rows, 0).count != error_rows->count ||
        sg_form_degree(error_rows->items) != problem->order + 1) {
        return false;
    }
    sg_words conditions = {0};
    for (int degree = 1; degree < problem->order; degree += 2) {
        sg_strang_algebra_basis(&conditions, degree);
    }
    const int count = conditions.count;
    sg_words_clear(&conditions);
    return count == system->conditions.count &&
           sg_form_degree(&system->conditions.items[count - 1]) < problem->order;
}

static void init_strang_errors(sg_goal *goal, const sg_matrix *errors, const sg_forms *rows,
                               const sg_system *system) {
    const sg_forms error_rows = {.items = rows->items + goal->conditions,
                                 .count = rows->count - goal->conditions};
    if (is_plain_composition(system, &error_rows)) {
        sg_matrix map;
        sg_strang_algebra_residuals(&map, &error_rows, &system->problem);
        sg_matrix_init_product(&goal->strang_errors, errors, &map);
        sg_matrix_clear(&map);
    }
}

sg_status sg_goal_least_error(sg_goal *goal, sg_forms *rows, const sg_system *system,
                              const sg_measure *measure, sg_error *error) {
    const sg_problem *problem = &system->problem;
    const sg_error_kind kind = {&problem->structure, problem->operators, problem->order,
                                sg_problem_is_symmetric(problem)};
    if (measure->kind == SG_ENERGY) {
        init_own(goal, rows, system, sg_energy_rows(sg_problem_frame(problem), measure->step));
        return SG_OK;
    }
    sg_matrix errors;
    SG_TRY(sg_measure_matrix(&errors, measure, &kind, error));
    sg_matrix completion;
    sg_search_rows(rows, &completion, system, measure->step > 0);
    if (completion.rows > completion.columns) { /* else it is the identity */
        multiply(&errors, &completion);
        compress(&errors);
    }
    const double small = problem->structure.small;
    const double lightest_weight = small > 0 ? pow(small, problem->order - 1) : 1;
    *goal = (sg_goal){.conditions = system->conditions.count,
                      .zero = fmax(1e-8 * lightest_weight, 1e-13),
                      .scale = 1};
    sg_mix_init(&goal->mix, goal->conditions, &errors);
    init_strang_errors(goal, &errors, rows, system);
    if (problem->structure.is_processed) {
        process(goal, rows, &problem->structure);
    }

    if (problem->is_complex) {
        make_complex(goal);
    }
    sg_matrix_clear(&errors);
    sg_matrix_clear(&completion);
    return SG_OK;
}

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

    sg_matrix_clear(&goal->strang_errors); /* the conditions become others */
    goal->strang_errors = (sg_matrix){0};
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
