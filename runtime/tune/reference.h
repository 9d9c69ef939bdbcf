/* Makes the reference runs accurate, and finds out what limits them. */
#ifndef SG_RUNTIME_TUNE_REFERENCE_H
#define SG_RUNTIME_TUNE_REFERENCE_H

#include "runtime/tune/errors.h"

/* Doubles the steps on one case, up to `most_steps`, until the reference's own error is as wanted
 * or has ceased to fall. `reference` is the evaluator's. */
void sg_reference_refine(sg_reference_runs *reference, const sg_evaluator *evaluator, int number,
                         double wanted, long most_steps);

/* Below this, no error can be told from 0. */
double sg_least_known_error(const sg_evaluator *evaluator);

typedef struct {
    const char *kind; /* "noise", "rounding", "chaos", or "reference" where no run shows a cause */
    char evidence[320]; /* a sentence, and one with the way out */
} sg_accuracy_limit;

/* Why that is no smaller. It may take one more run. */
sg_accuracy_limit sg_accuracy_limit_find(const sg_evaluator *evaluator,
                                         sg_tune_candidates *candidates);

#endif
