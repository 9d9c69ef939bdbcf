/* The run that stands in for the exact solution. */
#ifndef SG_JOBS_TUNE_REFERENCE_H
#define SG_JOBS_TUNE_REFERENCE_H

#include "runtime/tune/state.h"

/* Chooses it, and runs it on case 1. If the simulator fails on a scheme of high order, `fallback`
 * serves, with more steps. */
sg_status sg_reference_choose(sg_lab *lab, sg_entrant *fallback, sg_error *error);

/* Runs it on the other fitted cases, and with half the steps to learn its own error. */
sg_status sg_reference_complete(sg_lab *lab, sg_entrant *fallback, sg_error *error);

/* Doubles its steps while that helps, until its error is far below those that it measures. */
sg_status sg_reference_secure(sg_lab *lab, sg_error *error);

#endif
