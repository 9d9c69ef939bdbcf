#include "jobs/search/goal.h"

#include "algebra/measure/measure_matrix.h"
#include "base/dense.h"
#include "gen/kernel/search_rows.h"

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

/* The conditions as they are, then the errors. */
static void init_mix(sg_matrix *mix, int conditions, const sg_matrix *errors) {
    sg_matrix_init(mix, conditions + errors->rows, conditions + errors->columns);
    for (int row = 0; row < conditions; row++) {
        sg_matrix_row(mix, row)[row] = 1;
    }
    for (int i = 0; i < errors->rows; i++) {
        memcpy(sg_matrix_row(mix, conditions + i) + conditions, sg_matrix_row(errors, i),
               (size_t)errors->columns * sizeof(double));
    }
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

sg_status sg_goal_least_error(sg_goal *goal, sg_forms *rows, const sg_system *system,
                              const sg_measure *measure, sg_error *error) {
    const sg_problem *problem = &system->problem;
    const sg_error_kind kind = {&problem->structure, problem->operators, problem->order,
                                sg_problem_is_symmetric(problem)};
    sg_matrix errors;
    SG_TRY(sg_measure_matrix(&errors, measure, &kind, error));
    sg_matrix completion;
    sg_search_rows(rows, &completion, system, measure->step > 0);
    if (completion.rows > completion.columns) { /* else it is the identity */
        multiply(&errors, &completion);
        compress(&errors);
    }
    *goal = (sg_goal){.conditions = system->conditions.count,
                      .lightest = problem->structure.small > 0
                                      ? pow(problem->structure.small, problem->order - 1)
                                      : 0};
    init_mix(&goal->mix, goal->conditions, &errors);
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
