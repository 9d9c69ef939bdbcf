/* A system's polynomials, counted but not yet expanded. */
#ifndef SG_GEN_CONDITIONS_EXPANSION_H
#define SG_GEN_CONDITIONS_EXPANSION_H

#include "gen/conditions/factors.h"
#include "gen/conditions/subwords.h"
#include "gen/conditions/term.h"

#define SG_DEFAULT_MAX_TERMS 100000000L
#define SG_LARGEST_MAX_TERMS 1000000000000000L

typedef struct {
    const sg_system *system;
    bool has_leading;
    sg_factors factors;
    sg_forms forms;      /* the conditions, then the leading terms if wanted */
    uint64_t *monomials; /* of each form, as in sg_polynomial */
} sg_expansion;

/* Refuses more than `max_terms` terms, and says what would fit. The system must outlive the
 * expansion. On failure there is nothing to clear. */
sg_status sg_expansion_init(sg_expansion *expansion, const sg_system *system, bool has_leading,
                            uint64_t max_terms, sg_error *error);
void sg_expansion_clear(sg_expansion *expansion);

/* The residual of a form as a polynomial in the unknowns. Any range of its terms can be listed
 * without those before it, which is how threads share one polynomial. */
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
