/* Refinement of a whole scheme: gen/ finds its structure and conditions, runtime/ solves them. */
#ifndef SG_CLI_REFINEMENT_H
#define SG_CLI_REFINEMENT_H

#include "common/scheme.h"

typedef struct {
    int digits;
    int order;    /* 0: the order that the table has */
    double bound; /* if positive, a real or imaginary part at +-bound stays there, as zeros do */
} cli_refinement;

/* Refines the scheme and its pair in place, and sets their orders and a Milne pair's kappa. On
 * failure the scheme is unchanged. */
sg_status cli_scheme_refine(sg_scheme *scheme, const cli_refinement *wanted, sg_error *error);

#endif
