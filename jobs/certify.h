/* The job `certify`. */
#ifndef SG_JOBS_CERTIFY_H
#define SG_JOBS_CERTIFY_H

#include "jobs/exact_scheme.h"

typedef struct {
    bool is_proved;
    sg_error reason;            /* if it is not */
    int orders[2];              /* of the scheme and of its pair */
    sg_structure structures[2]; /* under which they hold */
    double radius;
    sg_shape shape;
    sg_pair_kind pair_kind;
    bool has_processor;
    bool has_kappa;      /* a Milne pair gives one */
    double kappa_radius; /* within which that of the exact pair lies */
} sg_certificate;

/* There is a certificate to show after SG_OK and after SG_NEGATIVE. */
sg_status sg_certify(sg_certificate *certificate, const sg_scheme *scheme,
                     const sg_required_order *required, sg_error *error);

#endif
