/* Which unknowns an ansatz has, and how the coefficients depend on them. */
#ifndef SG_ALGEBRA_PROBLEM_ANSATZ_H
#define SG_ALGEBRA_PROBLEM_ANSATZ_H

#include "algebra/problem/system.h"

/* Refuses an order, stage count or option that the ansatz cannot have. */
sg_status sg_ansatz_check(const sg_problem *problem, sg_error *error);

/* Sets the unknowns, weights, offsets, names and homes for system->problem, without its fixes. */
void sg_ansatz_init_unknowns(sg_system *system);

#endif
