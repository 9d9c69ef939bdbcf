/* A problem as equations. derive.c sets it up; printers, the search and refinement read it. */
#ifndef SG_ALGEBRA_PROBLEM_SYSTEM_H
#define SG_ALGEBRA_PROBLEM_SYSTEM_H

#include "algebra/problem/problem.h"

typedef struct {
    sg_problem problem;
    int coefficients; /* the entries of the problem's frame */
    int unknowns;

    /* coefficient i = offsets[i] + sum over u of weights[i][u] * unknown u */
    fmpq_mat_t weights;
    sg_number *offsets;

    sg_name
        *names; /* of the unknowns: a1, b1, ..., and g1, g2, ... for gradients or step weights */
    int *representatives; /* for each unknown, a coefficient that equals it */

    /* Independent forms, by degree. Under the ansatz, their residuals vanish exactly when
     * the scheme has the order. */
    sg_forms conditions;
    sg_forms leading; /* all forms of the leading error term, whatever the ansatz */
} sg_system;

void sg_system_clear(sg_system *system);

/* The conditions that are left to solve: a processor meets some of a kernel's. */
int sg_system_open_conditions(const sg_system *system);

/* How many unknowns a coefficient depends on: 0 if it is fixed. */
int sg_system_unknowns_in(const sg_system *system, int coefficient);

/* Whether the ansatz or a fix makes a coefficient zero. */
bool sg_system_is_zero(const sg_system *system, int coefficient);

#endif
