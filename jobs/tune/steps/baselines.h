/* Under --steps: which published scheme is best on the simulator at equal cost. */
#ifndef SG_JOBS_TUNE_STEPS_BASELINES_H
#define SG_JOBS_TUNE_STEPS_BASELINES_H

#include "jobs/tune/variant_choice.h"
#include "runtime/tune/surrogate.h"

/* Runs the most promising of the problem's order, Strang's, and one of each neighbouring order. It
 * closes the queue if none comes through. */
void sg_baselines_begin(const sg_variants *variants, const sg_workload *workload);

/* Runs those that the surrogate expects to be better than the baseline. */
void sg_baselines_follow_surrogate(const sg_variants *variants, const sg_workload *workload,
                                   sg_feature_map *map);

/* Runs all that have a chance by the ranking, for steps too large for the surrogate. */
void sg_baselines_follow_ranking(const sg_variants *variants, const sg_workload *workload);

/* These choose among the runs so far; NULL if none qualifies. */
const sg_variant *sg_best_published(const sg_variants *variants, const sg_workload *workload);

/* Of the problem's order, or else of the nearest that has any. */
const sg_variant *sg_best_published_of_order(const sg_variants *variants,
                                             const sg_workload *workload);

/* That one, unless the step is so large that a lower order is better. */
const sg_variant *sg_baseline(const sg_variants *variants, const sg_workload *workload);

#endif
