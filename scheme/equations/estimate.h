/* What the kind of a pair asks beyond equations: that it has an error to estimate. */
#ifndef SG_SCHEME_EQUATIONS_ESTIMATE_H
#define SG_SCHEME_EQUATIONS_ESTIMATE_H

#include "scheme/scheme.h"

/* `numbers` are balls around a solution of the equations for these two orders. Succeeds only if the
 * error that the pair estimates is nonzero all over them, and so has no higher order. */
sg_status sg_estimate_prove(const sg_scheme *scheme, acb_srcptr numbers, const int *orders,
                            sg_error *error);

#endif
