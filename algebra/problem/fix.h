#ifndef SG_ALGEBRA_PROBLEM_FIX_H
#define SG_ALGEBRA_PROBLEM_FIX_H

#include "algebra/problem/system.h"

/* Eliminates one unknown, exactly, so that a coefficient has the given value. */
sg_status sg_system_fix(sg_system *system, const sg_fix *fix, sg_error *error);

#endif
