/* What can be left of a word while the factors, layer by layer, take letters from its two ends.
 * The sets of subwords tell which monomials occur, and count them without any arithmetic. */
#ifndef SG_GEN_CONDITIONS_SUBWORDS_H
#define SG_GEN_CONDITIONS_SUBWORDS_H

#include "gen/conditions/factors.h"

enum { SG_MAX_SUBWORDS = 128 };
_Static_assert((SG_MAX_WORD + 1) * SG_MAX_WORD / 2 < SG_MAX_SUBWORDS, "a set holds any subword");

typedef struct {
    uint64_t bits[2];
} sg_subword_set;

typedef struct sg_subword_counts sg_subword_counts;

/* Subwords are numbered by length: 0 is the empty one, count - 1 the whole word. */
typedef struct {
    const sg_factors *factors;
    int count;
    int lengths[SG_MAX_SUBWORDS];
    char ends[2][SG_MAX_SUBWORDS];   /* the letter at the right and the left end */
    int shorter[2][SG_MAX_SUBWORDS]; /* the subword without that letter */
    sg_subword_set *usable;          /* [i]: those that factors i, i + 1, ... can use up */
    sg_subword_counts *counts;       /* remembered, by layer */
} sg_subwords;

void sg_subwords_init(sg_subwords *subwords, const sg_factors *factors, const sg_word *word);
void sg_subwords_clear(sg_subwords *subwords);

/* The whole word; or nothing if the factors cannot spell it. */
sg_subword_set sg_subwords_start(const sg_subwords *subwords);

/* How many monomials in the unknowns from this layer on use up a subword of the set. */
uint64_t sg_subwords_monomials(sg_subwords *subwords, int layer, sg_subword_set set);

/* What is left when the factor takes one letter; -1 if it cannot. */
static inline int sg_subwords_take(const sg_subwords *subwords, const sg_factor *factor, int from) {
    const int side = factor->is_left;
    return subwords->ends[side][from] == factor->letter ? subwords->shorter[side][from] : -1;
}

static inline bool sg_subword_set_has(const sg_subword_set *set, int member) {
    return (set->bits[member >> 6] >> (member & 63) & 1) != 0;
}

static inline void sg_subword_set_add(sg_subword_set *set, int member) {
    set->bits[member >> 6] |= UINT64_C(1) << (member & 63);
}

static inline bool sg_subword_set_is_empty(sg_subword_set set) {
    return (set.bits[0] | set.bits[1]) == 0;
}

/* Only the empty subword is left. */
static inline bool sg_subword_set_is_spent(sg_subword_set set) {
    return set.bits[0] == 1 && set.bits[1] == 0;
}

static inline sg_subword_set sg_subword_set_common(sg_subword_set first, sg_subword_set second) {
    return (sg_subword_set){{first.bits[0] & second.bits[0], first.bits[1] & second.bits[1]}};
}

/* Removes and returns the least member of a set that is not empty. */
static inline int sg_subword_set_pop(sg_subword_set *set) {
    const int half = set->bits[0] == 0;
    const int member = 64 * half + __builtin_ctzll(set->bits[half]);
    set->bits[half] &= set->bits[half] - 1;
    return member;
}

#endif
