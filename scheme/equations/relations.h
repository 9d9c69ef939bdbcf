/* The linear equations of one table. */
#ifndef SG_SCHEME_EQUATIONS_RELATIONS_H
#define SG_SCHEME_EQUATIONS_RELATIONS_H

#include "scheme/shape.h"

/* How much of a table's shape the exact one keeps. Real tables always stay real. */
typedef enum {
    SG_WHOLE_SHAPE,
    SG_SHAPE_BUT_ZERO_PARTS, /* in a complex row, a real or imaginary entry need not stay so */
    SG_NO_SHAPE
} sg_kept_shape;

/* Appends what is kept of its shape within the tolerance; the parts that lie at a positive bound;
 * and the row sums. */
sg_shape sg_table_relations(sg_relations *relations, const sg_table *table, double tolerance,
                            double bound, sg_kept_shape kept);

#endif
