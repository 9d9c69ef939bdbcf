/* A system's polynomials, counted but not yet expanded. */
#ifndef SG_GEN_CONDITIONS_EXPANSION_H
#define SG_GEN_CONDITIONS_EXPANSION_H

#include "gen/conditions/factors.h"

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

#endif
