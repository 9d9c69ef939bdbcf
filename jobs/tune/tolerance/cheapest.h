/* Under --tolerance: the cheapest way to stay within it that is known so far. */
#ifndef SG_JOBS_TUNE_TOLERANCE_CHEAPEST_H
#define SG_JOBS_TUNE_TOLERANCE_CHEAPEST_H

#include "jobs/tune/variant_choice.h"

/* Each result has met the target on all of the cases. */
typedef struct {
    const sg_evaluator *evaluator;
    double target;
    sg_cases cases;
    sg_step_result best;
    sg_step_result published; /* the best that may be the baseline */
} sg_cheapest;

/* Looks for the scheme's least steps, from `first` on, among those that cost less than `bound`. It
 * becomes the best if it is. */
sg_step_result sg_cheapest_try(sg_cheapest *cheapest, const sg_tune_candidate *candidate,
                               double first, double bound);

/* Runs the catalog's schemes that have a chance, on the fitted cases. */
void sg_cheapest_screen(sg_cheapest *fitted, const sg_variants *variants);

/* Chooses how many cases to hold out, and runs on them the schemes that the screening found
 * cheapest. Where none can be held out, the result has the fitted cases. */
sg_cheapest sg_cheapest_confirm(bool *ignores_case, const sg_cheapest *fitted,
                                const sg_variants *variants);

/* The same for a variant, which keeps what was learnt. */
void sg_cheapest_try_variant(sg_cheapest *cheapest, const sg_variants *variants,
                             sg_variant *variant, double first, double bound);

#endif
