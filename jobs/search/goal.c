#include "jobs/search/goal.h"

#include "algebra/measure_matrix.h"
#include "base/dense.h"
#include "gen/kernel/search_rows.h"

#include <math.h>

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

/* Takes the residuals of the rows, and for a kernel the products too, to those that count. */
static void init_residuals(sg_matrix *residuals, sg_products *products, const sg_forms *rows,
                           const sg_structure *structure) {
    if (!structure->is_processed) {
        sg_matrix_init_identity(residuals, rows->count);
        return;
    }
    fmpq_mat_t map;
    sg_effective_map_init(map, products, rows, structure);
    sg_matrix_init(residuals, (int)map->r, (int)map->c);
    for (int i = 0; i < residuals->rows * residuals->columns; i++) {
        residuals->entries[i] = fmpq_get_d(map->entries + i);
    }
    fmpq_mat_clear(map);
}

/* Alike for real and imaginary parts. A kernel has no use for the rows that are zero. */
static void append_rows(sg_matrix *mix, const sg_matrix *rows, const sg_problem *problem) {
    const int parts = problem->is_complex ? 2 : 1;
    for (int i = 0; i < rows->rows; i++) {
        const double *row = sg_matrix_row(rows, i);
        const bool is_kept =
            !problem->structure.is_processed || sg_max_norm(row, rows->columns) > 0;
        for (int part = 0; is_kept && part < parts; part++, mix->rows++) {
            for (int j = 0; j < rows->columns; j++) {
                sg_matrix_row(mix, mix->rows)[j * parts + part] = row[j];
            }
        }
    }
}

/* The conditions as they are, then the errors. */
static void assemble(sg_goal *goal, const sg_forms *rows, const sg_system *system,
                     const sg_matrix *errors) {
    const sg_problem *problem = &system->problem;
    const int parts = problem->is_complex ? 2 : 1;
    *goal = (sg_goal){0};
    sg_matrix residuals;
    init_residuals(&residuals, &goal->products, rows, &problem->structure);
    const sg_matrix conditions = {system->conditions.count, residuals.columns, residuals.entries};
    const sg_matrix later = {errors->columns, residuals.columns,
                             sg_matrix_row(&residuals, conditions.rows)};
    sg_matrix weighted;
    sg_matrix_init_product(&weighted, errors, &later);
    sg_matrix_init(&goal->mix, (conditions.rows + errors->rows) * parts, residuals.columns * parts);
    goal->mix.rows = 0;
    append_rows(&goal->mix, &conditions, problem);
    goal->conditions = goal->mix.rows;
    append_rows(&goal->mix, &weighted, problem);
    sg_matrix_clear(&weighted);
    sg_matrix_clear(&residuals);
}

/* A kernel that reaches the next order with no unknown to spare has large steps and a huge error.
 */
static void pass_over_accidents(sg_goal *goal, const sg_system *system) {
    if (goal->mix.rows >= system->unknowns * (system->problem.is_complex ? 2 : 1)) {
        goal->exclusions = (sg_exclusions){
            .rows = goal->mix.rows - goal->conditions, .count = 1, .balls = {{0, 1e-6}}};
    }
}

sg_status sg_goal_least_error(sg_goal *goal, sg_forms *rows, const sg_system *system,
                              const sg_measure *measure, sg_error *error) {
    const sg_problem *problem = &system->problem;
    const sg_error_kind kind = {&problem->structure, problem->operators, problem->order,
                                sg_problem_is_symmetric(problem)};
    sg_matrix norm;
    SG_TRY(sg_measure_matrix(&norm, measure, &kind, error));
    sg_matrix completion;
    sg_search_rows(rows, &completion, system, measure->step > 0);
    sg_matrix errors;
    sg_matrix_init_product(&errors, &norm, &completion);
    if (errors.rows > errors.columns) {
        compress(&errors);
    }
    assemble(goal, rows, system, &errors);
    goal->lightest =
        problem->structure.small > 0 ? pow(problem->structure.small, problem->order - 1) : 0;
    if (problem->structure.is_processed && measure->step == 0) {
        pass_over_accidents(goal, system);
    }
    sg_matrix_clear(&errors);
    sg_matrix_clear(&completion);
    sg_matrix_clear(&norm);
    return SG_OK;
}
