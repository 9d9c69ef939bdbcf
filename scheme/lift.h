#ifndef SG_SCHEME_LIFT_H
#define SG_SCHEME_LIFT_H

#include "scheme/scheme.h"

/* Turns a scheme for A and B, and its pair, into one for more operators, in exact arithmetic
 * (docs/lift.md). The rows must sum to 1 within their rounding. On failure it is unchanged. */
sg_status sg_scheme_lift(sg_scheme *scheme, int operators, sg_error *error);

/* The same for any number of operators. A stage has four steps: of the first operator, of those
 * between going up, of the last operator, and of those between going down. */
void sg_table_init_sweeps(sg_table *sweeps, const sg_table *table);

#endif
