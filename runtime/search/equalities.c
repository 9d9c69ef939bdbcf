#include "runtime/search/equalities.h"

#include "base/memory.h"
#include "runtime/search/chain.h"

#include <string.h>

/* A variable, and the two Strang steps between which its exponential lies at most. */
enum { MOST_TERMS = 3 };

/* Far stiffer than a bound, so that a descent does not leave them on its way. */
static const double pull = 100;

/* The Strang steps whose lengths are free. Each is two equal substeps. */
static int count_steps(const sg_model *model) {
    if (model->system->problem.operators > 2 || model->conditions <= model->variables) {
        return 0;
    }
    const sg_ansatz ansatz = model->system->problem.ansatz;
    const int substeps = sg_chain_length(model);
    return ansatz == SG_SYMMETRIC ? (substeps + 1) / 2
           : ansatz == SG_GENERAL ? (substeps / 2 + 1) / 2
                                  : 0;
}

/* The point at which one step and its mirror image have the length 2, and all others 0. */
static void write_step(double *point, const sg_model *model, int step) {
    sg_chain chain = {.count = sg_chain_length(model)};
    const int paired = chain.count / 2 * 2;
    for (int substep = 2 * step; substep < 2 * step + 2 && substep < chain.count; substep++) {
        chain.substeps[substep] = 1;
        if (model->system->problem.ansatz == SG_GENERAL) {
            chain.substeps[paired - 1 - substep] = 1;
        }
    }
    sg_chain_write(point, model, &chain);
}

/* The first variable that depends on this step alone. */
static int find_pivot(const sg_matrix *steps, int step) {
    for (int variable = 0;; variable++) {
        bool is_own = true;
        for (int other = 0; other < steps->rows; other++) {
            is_own = is_own && (sg_matrix_row(steps, other)[variable] != 0) == (other == step);
        }
        if (is_own) {
            return variable;
        }
    }
}

/* Equates a variable with the pivots of its steps, unless it is one. */
static void add_equality(sg_equalities *equalities, const sg_matrix *steps, const int *pivots,
                         int variable, int part) {
    sg_bound tie = {.term_count = 1,
                    .variables = equalities->variables + MOST_TERMS * (variable + part),
                    .weights = equalities->weights + MOST_TERMS * (variable + part)};
    tie.variables[0] = variable + part;
    tie.weights[0] = pull;
    for (int step = 0; step < steps->rows; step++) {
        const double *point = sg_matrix_row(steps, step);
        if (pivots[step] == variable) {
            return;
        }
        if (point[variable] != 0) {
            tie.variables[tie.term_count] = pivots[step] + part;
            tie.weights[tie.term_count++] = -pull * point[variable] / point[pivots[step]];
        }
    }
    equalities->bounds[equalities->count++] = tie;
}

void sg_equalities_init(sg_equalities *equalities, const sg_model *model) {
    *equalities = (sg_equalities){.bounds = SG_NEW(sg_bound, model->bound_count + model->variables),
                                  .count = model->bound_count,
                                  .variables = SG_NEW(int, MOST_TERMS * model->variables),
                                  .weights = SG_NEW(double, MOST_TERMS * model->variables)};
    memcpy(equalities->bounds, model->bounds, (size_t)model->bound_count * sizeof(sg_bound));
    sg_matrix steps;
    sg_matrix_init(&steps, count_steps(model), model->step_variables);
    int pivots[SG_MAX_STAGES];
    for (int step = 0; step < steps.rows; step++) {
        write_step(sg_matrix_row(&steps, step), model, step);
    }
    for (int step = 0; step < steps.rows; step++) {
        pivots[step] = find_pivot(&steps, step);
    }
    for (int i = 0; steps.rows > 0 && i < model->step_variables; i++) {
        add_equality(equalities, &steps, pivots, i - i % model->parts, i % model->parts);
    }
    sg_matrix_clear(&steps);
}

void sg_equalities_clear(sg_equalities *equalities) {
    sg_free(equalities->bounds);
    sg_free(equalities->variables);
    sg_free(equalities->weights);
}
