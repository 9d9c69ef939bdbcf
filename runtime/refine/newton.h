/* Newton's method with the shortest steps, for any number of equations and any rank. */
#ifndef SG_RUNTIME_REFINE_NEWTON_H
#define SG_RUNTIME_REFINE_NEWTON_H

#include "base/matrix.h"
#include "runtime/refine/model.h"

typedef struct {
    slong accuracy; /* stop after a step below 2^-accuracy */
    int iterations;
    double longest_step;
    /* Directions this much weaker than the strongest do not count. It settles the rank at the first
     * step, unless `rank` is given. */
    double threshold;
    int rank;           /* -1: not known yet */
    slong multiplicity; /* the highest that the steps have shown: it multiplies the precision */
} sg_newton;

typedef enum { SG_NEWTON_CONVERGED, SG_NEWTON_UNFINISHED, SG_NEWTON_DIVERGED } sg_newton_outcome;

/* Moves the point, and sets the rank. Unless it is NULL, `normals` has a column for each unknown
 * and takes an orthonormal basis of the Jacobian's rows. */
sg_newton_outcome sg_newton_run(arb_ptr point, sg_matrix *normals, sg_newton *newton,
                                const sg_ball_model *model);

/* The precision that suits a point which is right to this many bits. */
slong sg_newton_precision(slong accuracy);

#endif
