/* The measure `energy` (docs/large-steps.md). With the matrix [[A, B], [C, A]] of a symmetric step
 * on the oscillator, it is the largest rho(h) = (B + C)^2 / (-2 B C) over 0 < h <= H.
 *
 * The ratio u = (B + C) / (B - C) is easier to work with. A step is stable where |u| < 1, and there
 * rho = 2 u^2 / (1 - u^2). So each root of B - C must be one of B + C too: a double root. */
#ifndef SG_ALGEBRA_MEASURE_ENERGY_H
#define SG_ALGEBRA_MEASURE_ENERGY_H

#include "algebra/measure/own_rows.h"

/* For the search, with H = step. The peaks are those of sqrt(2) |u|. */
sg_own_rows sg_energy_rows(sg_frame frame, double step);

/* Of a symmetric scheme; INFINITY if it is unstable at some h <= step. `units` is as for
 * sg_stability_find. */
double sg_energy_error(sg_frame frame, const double *entries, const double *units, double step);

#endif
