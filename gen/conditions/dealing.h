/* q! times the coefficient of a word, for free factors: each term is one way to deal the letters,
 * in order, to the exponentials. Terms come in the paper's order, lexicographic in a1, a2, ...,
 * b1, b2, ... */
#ifndef SG_GEN_CONDITIONS_DEALING_H
#define SG_GEN_CONDITIONS_DEALING_H

#include "gen/conditions/factors.h"
#include "gen/conditions/term.h"

uint64_t sg_dealing_count(const sg_factors *factors, const sg_word *word);
void sg_dealing_terms(sg_term_range *range, const sg_factors *factors, const sg_word *word);

#endif
