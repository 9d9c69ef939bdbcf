/* The linear equations of one table. */
#ifndef SG_SCHEME_EQUATIONS_RELATIONS_H
#define SG_SCHEME_EQUATIONS_RELATIONS_H

#include "scheme/shape.h"

/* Appends its shape within the tolerance, or only that it is real; the parts that lie at a positive
 * bound; and the row sums. */
sg_shape sg_table_relations(sg_relations *relations, const sg_table *table, double tolerance,
                            double bound, bool ignores_shape);

#endif
