/* Whether a pair is what its kind says. */
#ifndef SG_SCHEME_ANALYSIS_PAIR_FACTS_H
#define SG_SCHEME_ANALYSIS_PAIR_FACTS_H

#include "scheme/analysis/evaluate.h"

typedef struct {
    int shared; /* the exponentials with which both schemes begin */
    bool is_proportional;
    sg_complex g; /* if the leading terms are: the pair's is g times the scheme's */
    sg_complex kappa;
    const char *fault; /* NULL, or why the pair estimates no error */
} sg_pair_facts;

/* The order that the partner claims, or else the one that its kind implies where `asked` is
 * demanded of the scheme; 0 if there is neither. */
int sg_pair_least_order(const sg_scheme *scheme, int asked);

/* Whether the adjoint's leading error is the opposite of the scheme's: every entry of the
 * generalized order is odd. */
bool sg_adjoint_estimates(const sg_structure *structure, int order);

/* The orders are those that the two tables have; the tolerance is that of sg_table_order. */
sg_pair_facts sg_pair_examine(const sg_scheme *scheme, int order, int pair_order, double tolerance);

#endif
