/* Chooses which of the catalog's schemes to run next. Their costs for one error are predicted from
 * the norms of their leading error terms, with a factor for each order and one for each order of
 * the operators, both learnt from the runs so far. */
#ifndef SG_JOBS_TUNE_RANKING_H
#define SG_JOBS_TUNE_RANKING_H

#include "jobs/tune/variant_choice.h"

/* The cost to beat at this error. It is 0 for those that are not to be run. */
typedef struct {
    double error;
    double baseline_cost; /* for a variant that may become the baseline */
    double other_cost;
} sg_ranking_goal;

/* Marks it as tried. NULL if the prediction, with all that it has been seen to miss by, leaves no
 * other a chance. */
sg_variant *sg_ranking_next(const sg_variants *variants, const sg_evaluator *evaluator,
                            const sg_ranking_goal *goal);

/* Its cost for this error, from its last run and its order; NAN if that run was unstable. */
double sg_variant_estimate(const sg_variant *variant, const sg_evaluator *evaluator, double error);

#endif
