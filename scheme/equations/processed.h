/* The equations of a processed scheme, in the entries of its whole product. */
#ifndef SG_SCHEME_EQUATIONS_PROCESSED_H
#define SG_SCHEME_EQUATIONS_PROCESSED_H

#include "scheme/equations/setup.h"

/* Returns the core's shape. */
sg_shape sg_processed_equations_init(sg_equations *equations, const sg_scheme *scheme,
                                     const sg_setup *setup);

#endif
