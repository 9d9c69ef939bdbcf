/* A form without its -1, for any factors. Exponents are chosen depth first, a layer at
 * a time, with one exact number for each subword that may be left, so like terms are combined
 * before they exist. Terms come in lexicographic order of the layers' unknowns. */
#ifndef SG_GEN_CONDITIONS_LAYERED_TERMS_H
#define SG_GEN_CONDITIONS_LAYERED_TERMS_H

#include "gen/conditions/subwords.h"
#include "gen/conditions/term.h"

void sg_layered_terms(sg_term_range *range, sg_subwords *subwords, const sg_form *form);

#endif
