#ifndef SG_GEN_STRUCTURE_CONDITIONS_H
#define SG_GEN_STRUCTURE_CONDITIONS_H

#include "common/equations.h"
#include "gen/structure/structure.h"

/* Appends the conditions of one degree that a scheme with exactly this structure still needs once
 * the lower degrees are met. The others follow by the arguments in docs/refine-and-certify.md. */
void sg_structure_conditions(sg_equations *equations, sg_owner subject,
                             const sg_structure *structure, int degree);

#endif
