/* Proofs that a solution exists. */
#ifndef SG_RUNTIME_REFINE_ENCLOSE_H
#define SG_RUNTIME_REFINE_ENCLOSE_H

#include "runtime/refine/model.h"

enum { SG_ENCLOSE_START = 64 }; /* the bits to which the point must be right */

/* Krawczyk's test, for as many conditions as unknowns. If it returns true, the point has become
 * balls that hold an exact solution, with radii below 2^-accuracy. */
bool sg_enclose(arb_ptr point, const sg_ball_model *model, slong accuracy);

/* Whether the given numbers are a solution as they stand. */
bool sg_given_is_exact(const sg_equations *equations);

#endif
