/* The equations that keep a scheme's double roots, so that no band of instability opens at them
 * (docs/large-steps.md). The step size of each root is one more unknown. */
#ifndef SG_SCHEME_EQUATIONS_DOUBLE_ROOTS_H
#define SG_SCHEME_EQUATIONS_DOUBLE_ROOTS_H

#include "algebra/measure/stability.h"
#include "scheme/equations/equations.h"

/* For a real scheme of two operators, without a processor, whose relations hold it to this shape.
 */
void sg_equations_add_double_roots(sg_equations *equations, const sg_stability *stability,
                                   const sg_shape *shape);

/* Adds the value of such a condition at the equations' numbers, and its derivatives by them. */
void sg_double_root_evaluate(acb_t value, acb_ptr gradient, const sg_equations *equations,
                             const sg_condition *condition, acb_srcptr numbers, slong precision);

#endif
