/* What the winner is worth, on runs that had no part in choosing it. */
#ifndef SG_JOBS_TUNE_VALIDATION_H
#define SG_JOBS_TUNE_VALIDATION_H

#include "runtime/tune/state.h"

/* A ratio is the winner's error over the baseline's at equal cost. A figure that could not be
 * measured is NAN; one of a winner that blew up is INFINITY. */
typedef struct {
    bool is_baseline_best;
    bool ignores_case;
    int cases; /* that were fitted */
    double ratio;
    double untuned_ratio;
    double held_out_ratio;

    /* These are of the held-out case, or else of case 1. */
    double half_step_ratio;
    double double_step_ratio;
    double error; /* at the most steps, as are the next two */
    double baseline_error;
    double baseline_steps; /* of equal cost */
    double baseline_order; /* observed at half the step */
    double work_ratio;     /* what the baseline needs for the winner's error, over its work */
} sg_verdict;

/* Of --runs: what the verdict keeps for itself, where `spare` are not needed for the fit. */
int sg_verdict_share(const sg_lab *lab, int spare);

sg_status sg_verdict_reach(sg_verdict *verdict, sg_lab *lab, sg_error *error);

#endif
