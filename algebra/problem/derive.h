#ifndef SG_ALGEBRA_PROBLEM_DERIVE_H
#define SG_ALGEBRA_PROBLEM_DERIVE_H

#include "algebra/problem/system.h"

/* Checks the problem against the limits and its ansatz, then derives unknowns and conditions. The
 * system keeps its own copy of the problem. On failure there is nothing to clear. */
sg_status sg_system_derive(sg_system *system, const sg_problem *problem, sg_error *error);

#endif
