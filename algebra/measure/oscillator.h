/* One step of a real scheme on the harmonic oscillator q'' = -q, with A as the drift and B as the
 * kick (docs/large-steps.md). */
#ifndef SG_ALGEBRA_MEASURE_OSCILLATOR_H
#define SG_ALGEBRA_MEASURE_OSCILLATOR_H

#include "algebra/words/frame.h"

/* The new q is qq q + qp p, and the new p is pq q + pp p. */
typedef struct {
    double qq, qp, pq, pp;
} sg_step_matrix;

/* The matrix of a step of size h, whose determinant is 1. Unless they are NULL, `slope` gets its
 * derivative by h, and `jacobian` that by each of the frame's entries. */
sg_step_matrix sg_oscillator_step(sg_step_matrix *slope, sg_step_matrix *jacobian, sg_frame frame,
                                  const double *entries, double h);

#endif
