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

/* The conditions as they are, then the errors; alike for real and imaginary parts. */
static void assemble(sg_goal *goal, int conditions, const sg_matrix *errors, int parts) {
    *goal = (sg_goal){.conditions = conditions * parts};
    sg_matrix_init(&goal->mix, (conditions + errors->rows) * parts,
                   (conditions + errors->columns) * parts);
    for (int row = 0; row < goal->conditions; row++) {
        sg_matrix_row(&goal->mix, row)[row] = 1;
    }
    for (int i = 0; i < errors->rows * parts; i++) {
        double *row = sg_matrix_row(&goal->mix, goal->conditions + i) + goal->conditions;
        for (int j = 0; j < errors->columns; j++) {
            row[j * parts + i % parts] = sg_matrix_row(errors, i / parts)[j];
        }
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
    assemble(goal, system->conditions.count, &errors, problem->is_complex ? 2 : 1);
    goal->lightest =
        problem->structure.small > 0 ? pow(problem->structure.small, problem->order - 1) : 0;
    sg_matrix_clear(&errors);
    sg_matrix_clear(&completion);
    sg_matrix_clear(&norm);
    return SG_OK;
}
