/* The residual of a form as a polynomial in the unknowns. Any range of its terms can be listed
 * without those before it, which is how threads share one polynomial. */
#ifndef SG_GEN_CONDITIONS_POLYNOMIAL_H
#define SG_GEN_CONDITIONS_POLYNOMIAL_H

#include "gen/conditions/subwords.h"
#include "gen/conditions/term.h"

typedef struct {
    const sg_factors *factors;
    sg_form form;
    uint64_t monomials;    /* without the -1, which may add one; some may cancel */
    sg_subwords *subwords; /* NULL for free factors */
} sg_polynomial;

/* The factors must outlive the polynomial. */
void sg_polynomial_init(sg_polynomial *polynomial, const sg_factors *factors, const sg_form *form);
void sg_polynomial_clear(sg_polynomial *polynomial);

/* Zero terms are left out. The range that reaches the last monomial ends with the constant. */
void sg_polynomial_terms(const sg_term_range *range, sg_polynomial *polynomial);

#endif
