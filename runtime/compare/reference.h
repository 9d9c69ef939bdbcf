/* The errors of a run, against references that are computed once. */
#ifndef SG_RUNTIME_COMPARE_REFERENCE_H
#define SG_RUNTIME_COMPARE_REFERENCE_H

#include "runtime/compare/testbed.h"

/* Root mean squares over the cases and the output times; not finite if a run blew up. */
typedef struct {
    double state;
    double energy;
    double acceptance; /* the mean of min(1, exp(-change of energy)), for hybrid Monte Carlo */
} sg_errors;

typedef struct {
    const sg_simulator *cases; /* of one testbed; they outlive the reference */
    int case_count;
    sg_time_span span;
    double *references;
} sg_reference;

void sg_reference_init(sg_reference *reference, const sg_simulator *cases, int case_count,
                       sg_time_span span);
void sg_reference_clear(sg_reference *reference);

sg_errors sg_reference_measure(const sg_reference *reference, const sg_method *method, long steps);

/* Runs all cases of a Monte Carlo problem with the step size t_end / steps, for steps >= 1. Each
 * takes one of the two nearest whole numbers of steps, so that the mean is about `steps`. Both
 * errors are the root mean square of the energy's change. */
sg_errors sg_reference_sample(const sg_reference *reference, const sg_method *method, double steps);

/* Errors of the state up to this one may be rounding alone. */
double sg_reference_rounding(const sg_reference *reference, const sg_method *method, long steps);

#endif
