/* From a scheme to the equations of an exact scheme with its shape. */
#ifndef SG_SCHEME_EQUATIONS_SETUP_H
#define SG_SCHEME_EQUATIONS_SETUP_H

#include "scheme/equations/equations.h"

/* Arrays are indexed by SG_OF_SCHEME and SG_OF_PAIR. */
typedef struct {
    int orders[2];
    double tolerances[2]; /* a shape that a table has within this is made exact */
    double bound;         /* if positive, parts at +-bound stay there */
    sg_kept_shape kept;   /* pairs stay pairs in any case */
} sg_setup;

/* Clear the equations whatever the outcome. Fails for a pair that is not of its kind. */
sg_status sg_equations_setup(sg_equations *equations, sg_shape *shape, const sg_scheme *scheme,
                             const sg_setup *setup, sg_error *error);

#endif
