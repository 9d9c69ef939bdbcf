/* A form without its -1, for free factors: each term is one way to assign the letters of a word, in
 * order, to the exponentials. A monomial tells its word, so the words share none and come one after
 * another. The terms of each come in the paper's order, lexicographic in a1, a2, ..., b1, ... */
#ifndef SG_GEN_CONDITIONS_FREE_TERMS_H
#define SG_GEN_CONDITIONS_FREE_TERMS_H

#include "gen/conditions/factors.h"
#include "gen/conditions/term.h"

uint64_t sg_free_terms_count(const sg_factors *factors, const sg_form *form);
void sg_free_terms(sg_term_range *range, const sg_factors *factors, const sg_form *form);

#endif
