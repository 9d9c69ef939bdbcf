/* What can be left of a form's words while the factors, layer by layer, take letters from their two
 * ends. The sets of subwords tell which monomials occur, and count them without any arithmetic. */
#ifndef SG_GEN_CONDITIONS_SUBWORDS_H
#define SG_GEN_CONDITIONS_SUBWORDS_H

#include "gen/conditions/factors.h"
#include "gen/conditions/subword_set.h"

typedef struct {
    int length;
    char ends[2];   /* the letter at the right and the left end */
    int shorter[2]; /* the subword without that letter */
} sg_subword;

typedef struct sg_subword_counts sg_subword_counts;

/* Subwords are numbered by length, and 0 is the empty one. So what is left of a set fits in the
 * width of that set, and the many small sets of a large form cost no more than those of a word. */
typedef struct {
    const sg_factors *factors;
    sg_subword *items;
    int count;
    int *wholes;               /* the number of each word of the form */
    sg_subword_set start;      /* those of them that the factors can spell */
    sg_subword_set usable;     /* at i: those that factors i, i + 1, ... can use up */
    sg_subword_counts *counts; /* remembered, by layer */
} sg_subwords;

void sg_subwords_init(sg_subwords *subwords, const sg_factors *factors, const sg_form *form);
void sg_subwords_clear(sg_subwords *subwords);

/* How many monomials in the unknowns from this layer on use up a subword of the set. */
uint64_t sg_subwords_monomials(sg_subwords *subwords, int layer, sg_subword_set set);

/* What is left when the factor takes one letter; -1 if it cannot. */
static inline int sg_subwords_take(const sg_subwords *subwords, const sg_factor *factor, int from) {
    const sg_subword *subword = &subwords->items[from];
    const int side = factor->is_left;
    return subword->ends[side] == factor->letter ? subword->shorter[side] : -1;
}

#endif
