/* Singles out one solution of a family, by holding some parts at their given values. */
#ifndef SG_RUNTIME_REFINE_HOLD_H
#define SG_RUNTIME_REFINE_HOLD_H

#include "base/matrix.h"
#include "runtime/refine/model.h"

/* Appends one relation for each direction that the orthonormal rows of `normals` leave free. With
 * `prefers_simple`, short values such as 0.1 come first, and then equal values stay equal. */
void sg_choose_holds(sg_relations *holds, const sg_ball_model *model, const sg_matrix *normals,
                     bool prefers_simple, double tolerance);

#endif
