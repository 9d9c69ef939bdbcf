/* Gives a table's flows to other operators. */
#ifndef SG_SCHEME_PERMUTATION_H
#define SG_SCHEME_PERMUTATION_H

#include "scheme/scheme.h"

/* What was operator k becomes operator to[k]. */
typedef struct {
    int to[SG_MAX_OPERATORS];
} sg_permutation;

static inline sg_permutation sg_identity_permutation(void) {
    return (sg_permutation){{0, 1, 2, 3}};
}

sg_permutation sg_permutation_inverse(sg_permutation permutation);

/* They are numbered from 0, the identity, to operators! - 1. */
sg_permutation sg_permutation_at(int index, int operators);

/* "AB" for the identity, "BA" for the exchange of two. */
sg_name sg_permutation_name(sg_permutation permutation, int operators);

/* Those that the table has after the next; they may be more than SG_MAX_STAGES. */
int sg_permuted_stages(const sg_table *table, sg_permutation permutation);

/* The table must have no gradient that is not zero, unless nothing moves. */
void sg_table_permute(sg_table *table, sg_permutation permutation);

#endif
