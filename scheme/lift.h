#ifndef SG_SCHEME_LIFT_H
#define SG_SCHEME_LIFT_H

#include "scheme/scheme.h"

/* Turns a scheme for A and B, with its pair or processor, into one for more operators, in exact
 * arithmetic (docs/lift.md). The two rows of each table must have equal sums within their rounding.
 * On failure it is unchanged. */
sg_status sg_scheme_lift(sg_scheme *scheme, int operators, sg_error *error);

/* Whether the rows of a processor have equal sums, or need not. A difference would add a multiple
 * of [A,B] to the error, so the orders with and without the processor tell. */
static inline bool sg_processor_can_be_lifted(int order, int core_order) {
    return core_order >= 2 || order < 2;
}

/* A table lifted to any number of operators. A stage has four steps: of the first operator, of
 * those between going up, of the last operator, and of those between going down. */
void sg_table_init_sweeps(sg_table *sweeps, const sg_table *table);

#endif
