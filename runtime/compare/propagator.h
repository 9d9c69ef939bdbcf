/* u' = -i (A + B + ...) u for Hermitian matrices: the hooks of an sg_testbed. */
#ifndef SG_RUNTIME_COMPARE_PROPAGATOR_H
#define SG_RUNTIME_COMPARE_PROPAGATOR_H

#include "runtime/compare/testbed.h"

/* `matrices` holds the operators one after the other. Each is scaled to spectral norm 1. */
void *sg_propagator_create(const double complex *matrices, int operators, int size);
void sg_propagator_destroy(void *state);

/* In the Frobenius norm. */
double sg_propagator_error(const void *state, const sg_flows *flows, double t_end, long steps);
double sg_propagator_rounding(const sg_flows *flows, double t_end, long steps);

#endif
