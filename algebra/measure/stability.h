/* How far a real scheme is stable on the harmonic oscillator (docs/large-steps.md).
 *
 * A step is stable where half the trace of its matrix lies strictly between -1 and 1. Near each
 * multiple of pi it reaches one of them, and a band of unstable step sizes opens, unless the matrix
 * is plus or minus the identity there. Such a step size is a double root of 1 - (trace / 2)^2. */
#ifndef SG_ALGEBRA_MEASURE_STABILITY_H
#define SG_ALGEBRA_MEASURE_STABILITY_H

#include "algebra/limits.h"
#include "algebra/words/frame.h"

enum { SG_MAX_DOUBLE_ROOTS = 2 * SG_MAX_STAGES };

/* What double precision leaves of the identity, after the flows of a step. */
#define SG_LEAST_BAND 1e-12

typedef struct {
    double limit; /* no smaller step size is unstable; 0 unless the rows' sums have one sign */
    double roots[SG_MAX_DOUBLE_ROOTS]; /* the double roots below the limit, rising */
    int root_count;
} sg_stability;

/* `units` says how far each entry may be off, and may be NULL. A band counts as a double root if
 * that explains it, or the rounding of double precision does. */
void sg_stability_find(sg_stability *stability, sg_frame frame, const double *entries,
                       const double *units);

#endif
