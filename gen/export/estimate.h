/* How a pair estimates a local error: factor * (S - P), S the scheme and P its partner. */
#ifndef SG_GEN_EXPORT_ESTIMATE_H
#define SG_GEN_EXPORT_ESTIMATE_H

#include "scheme/scheme.h"

typedef struct {
    sg_number factor; /* Milne's kappa; 1/2 for an adjoint pair; -1 or 1 for an embedded one */
    int order;        /* of the member whose error it is */
    bool is_of_partner;
    int shared; /* leading coefficients that S and P have in common */
} sg_estimate;

/* The factor comes from the two leading error terms, to `digits` digits. Refuses two tables that
 * are no pair of their kind. Clear the estimate whatever the outcome. */
sg_status sg_estimate_init(sg_estimate *estimate, const sg_scheme *scheme, int digits,
                           sg_error *error);
void sg_estimate_clear(sg_estimate *estimate);

#endif
