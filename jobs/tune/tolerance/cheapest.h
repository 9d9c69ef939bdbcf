/* Under --tolerance: the cheapest way to stay within it that is known so far. */
#ifndef SG_JOBS_TUNE_TOLERANCE_CHEAPEST_H
#define SG_JOBS_TUNE_TOLERANCE_CHEAPEST_H

#include "jobs/tune/variant_choice.h"

/* Each result has met the target on all of the cases. */
typedef struct {
    const sg_evaluator *evaluator;
    double target;
    sg_cases cases;
    int hardest;   /* of them, for the first scheme that was run on all; else 0 */
    bool is_final; /* no more cases will be added */
    sg_step_result best;
    sg_step_result published; /* the best that may be the baseline */
} sg_cheapest;

/* Looks for the scheme's least steps, from `first` on, among those that cost less than `bound`. It
 * becomes the best if it is. */
sg_step_result sg_cheapest_try(sg_cheapest *cheapest, const sg_tune_candidate *candidate,
                               double first, double bound);

/* The same for a variant, which keeps what was learnt. */
void sg_cheapest_try_variant(sg_cheapest *cheapest, const sg_variants *variants,
                             sg_variant *variant, double first, double bound);

/* Finds a first scheme that meets the target, and a first baseline. */
void sg_cheapest_begin(sg_cheapest *fitted, const sg_variants *variants);

/* Runs the catalog's schemes that have a chance. Returns false if the budget ends that. */
bool sg_cheapest_screen(sg_cheapest *cheapest, const sg_variants *variants);

/* Where no case can be held out, or no run is left to confirm a scheme on them: the cheapest of the
 * runs so far that has missed on no case. */
sg_cheapest sg_cheapest_so_far(const sg_cheapest *fitted, const sg_variants *variants);

#endif
