/* What a table does at large steps, on the harmonic oscillator (docs/large-steps.md). */
#ifndef SG_SCHEME_ANALYSIS_LARGE_STEPS_H
#define SG_SCHEME_ANALYSIS_LARGE_STEPS_H

#include "algebra/measure/stability.h"
#include "scheme/scheme.h"

/* The largest H such that no step size h <= H is unstable on q'' = -q. A band of instability that
 * the table's digits explain is none. NAN unless the table is real and has two operators. */
double sg_table_stability_limit(const sg_table *table);

/* The same limit, and the double roots below it. */
void sg_table_stability(sg_stability *stability, const sg_table *table);

/* The measure `energy` of a real symmetric table of two operators. INFINITY if some h <= step is
 * unstable. */
double sg_table_energy_error(const sg_table *table, double step);

#endif
