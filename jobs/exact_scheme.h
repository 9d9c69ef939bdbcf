/* Finds the exact scheme that a table stands for, trying one reading of its structure after
 * another (docs/refine-and-certify.md). */
#ifndef SG_JOBS_EXACT_SCHEME_H
#define SG_JOBS_EXACT_SCHEME_H

#include "jobs/required_order.h"
#include "runtime/refine/refine.h"
#include "scheme/shape.h"

typedef struct {
    int digits;
    sg_required_order required;
    double bound; /* if positive, a real or imaginary part at +-bound stays there, as zeros do */

} sg_refinement;

typedef struct {
    sg_solution solution;
    sg_shape shape; /* of the scheme, as made exact */
    int orders[2];  /* of the scheme and of its pair */
    bool is_proved;
    int double_roots;      /* that refinement kept by equations of their own */
    double kappa_distance; /* in a certificate: an upper bound, from the given kappa, if any */
} sg_exact_scheme;

/* To the wanted digits, with the table's structure and double roots, and with a proof if there is
 * one. On success, clear the solution. */
sg_status sg_exact_scheme_refine(sg_exact_scheme *exact, const sg_scheme *scheme,
                                 const sg_refinement *wanted, sg_error *error);

/* With a proof, and with as much structure as that allows. `orders` is set even on failure. */
sg_status sg_exact_scheme_certify(sg_exact_scheme *exact, const sg_scheme *scheme,
                                  const sg_required_order *required, sg_error *error);

#endif
