#ifndef SG_SCHEME_EQUATIONS_CONDITIONS_H
#define SG_SCHEME_EQUATIONS_CONDITIONS_H

#include "scheme/equations/equations.h"
#include "scheme/shape.h"

/* Appends the conditions among forms of one degree that a scheme with exactly this shape still
 * needs once the lower degrees are met. The others follow by the arguments in
 * docs/refine-and-certify.md. */
void sg_shape_conditions(sg_equations *equations, sg_owner owner, const sg_shape *shape,
                         const sg_forms *forms);

#endif
