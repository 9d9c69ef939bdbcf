/* The readings of one draft, and how they compare. */
#ifndef SG_READER_INTERPRET_FIELD_H
#define SG_READER_INTERPRET_FIELD_H

#include "reader/interpret/candidate.h"

typedef struct {
    const sg_draft *draft;
    const sg_hints *hints;
    sg_candidate items[SG_MOST_READINGS];
    int count;
    sg_candidate *firm; /* the reading that names, or the user, stand for; or NULL */
} sg_field;

sg_field *sg_field_new(const sg_draft *draft, const sg_hints *hints);
void sg_field_free(sg_field *all);

/* What wins a tie. */
bool sg_field_is_customary(const sg_field *all, const sg_candidate *candidate);

/* The order that the reading would give to nearly any numbers with these sums. */
int sg_field_free_order(const sg_field *all, const sg_candidate *candidate);

/* Whether what it takes for Strang steps may be a method and its adjoint. */
bool sg_field_may_be_adjoint(const sg_field *all, const sg_candidate *candidate);

/* Of a measured candidate; 0 if nothing speaks for it. */
int sg_field_strength(const sg_field *all, const sg_candidate *candidate);

#endif
