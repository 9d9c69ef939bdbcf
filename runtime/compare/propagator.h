/* u' = -i (A + B + ...) u for Hermitian matrices. A state is the whole propagator less 1, as a
 * square matrix of complex numbers. */
#ifndef SG_RUNTIME_COMPARE_PROPAGATOR_H
#define SG_RUNTIME_COMPARE_PROPAGATOR_H

#include "runtime/compare/dynamics.h"

/* `matrices` holds the operators one after the other. Each is scaled to spectral norm 1. */
void *sg_propagator_create(const double complex *matrices, int operators, int size);

extern const sg_dynamics sg_propagation;

#endif
