/* The acceptance of hybrid Monte Carlo against the cost, and where its rate is highest.
 */
#ifndef SG_RUNTIME_COMPARE_ACCEPTANCE_H
#define SG_RUNTIME_COMPARE_ACCEPTANCE_H

#include "runtime/compare/compare.h"

/* Sets the curve of an outcome whose `cost` and `kicks` are known, and its best point. */
void sg_acceptance_trace(sg_outcome *outcome, const sg_reference *reference,
                         const sg_method *method);

#endif
