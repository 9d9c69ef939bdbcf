/* Fits a scheme to the simulator's errors themselves, with no model of them, by the method of
 * Levenberg and Marquardt (docs/tune-method.md). */
#ifndef SG_RUNTIME_TUNE_DIRECT_FIT_H
#define SG_RUNTIME_TUNE_DIRECT_FIT_H

#include "runtime/tune/family.h"
#include "runtime/tune/workload.h"

/* The runs whose errors are fitted: the fitted cases, at each of the step counts. */
typedef struct {
    long steps[SG_MOST_STEP_COUNTS];
    double weights[SG_MOST_STEP_COUNTS];
    int count;
} sg_fit_target;

typedef struct {
    const sg_family *family;
    const sg_evaluator *evaluator;
    sg_tune_candidates *candidates;
    double *point;
    sg_tune_candidate *candidate; /* that of the point */
    int directions;               /* in which it can move */
    double radius;                /* the damping is the error over this, squared */
} sg_direct_fit;

/* False if the flows are no member of the family, or cannot move in it. There is then nothing to
 * clear. */
bool sg_direct_fit_init(sg_direct_fit *fit, const sg_family *family, const sg_flows *start,
                        const sg_evaluator *evaluator, sg_tune_candidates *candidates);
void sg_direct_fit_clear(sg_direct_fit *fit);

/* Measures the Jacobian, and takes steps for as long as they pay. Returns the new root mean square
 * error over the old: 1 if nothing was gained, and NAN if too few runs were left. */
double sg_direct_fit_iterate(sg_direct_fit *fit, const sg_fit_target *target);

#endif
