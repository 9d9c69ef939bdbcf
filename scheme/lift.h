#ifndef SG_SCHEME_LIFT_H
#define SG_SCHEME_LIFT_H

#include "scheme/scheme.h"

/* Turns a scheme for A and B, and its pair, into one for more operators, in exact arithmetic
 * (docs/lift.md). The rows must sum to 1 within their rounding. On failure it is unchanged. */
sg_status sg_scheme_lift(sg_scheme *scheme, int operators, sg_error *error);

#endif
