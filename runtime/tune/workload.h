/* Compares schemes at equal cost: that of the steps which --steps gives the problem's schemes. */
#ifndef SG_RUNTIME_TUNE_WORKLOAD_H
#define SG_RUNTIME_TUNE_WORKLOAD_H

#include "runtime/tune/errors.h"

enum { SG_MOST_STEP_COUNTS = 2 };

typedef struct {
    const sg_evaluator *evaluator;
    long steps[SG_MOST_STEP_COUNTS]; /* ascending */
    int step_count;
    double step_cost; /* of the problem's schemes, as is the next */
    double processing_cost;
    sg_cases cases;
} sg_workload;

static inline long sg_workload_most_steps(const sg_workload *workload) {
    return workload->steps[workload->step_count - 1];
}

static inline double sg_workload_cost(const sg_workload *workload, int index) {
    return workload->step_cost * (double)workload->steps[index] + workload->processing_cost;
}

/* The same schemes at one number of steps, on one case. */
sg_workload sg_workload_at(const sg_workload *workload, long steps, int case_number);

/* The steps that the candidate gets for equal cost, and the nearest that it can be run with. */
double sg_equal_steps(const sg_workload *workload, const sg_tune_candidate *candidate, int index);
long sg_nearest_steps(const sg_workload *workload, const sg_tune_candidate *candidate, int index);

/* Queues the runs at the nearest steps; with `both_sides` also those on the other side. */
void sg_workload_request(const sg_workload *workload, const sg_tune_candidate *candidate,
                         bool both_sides);

/* Interpolated between the runs on either side, or else carried over from one by the order. */
double sg_workload_error(const sg_workload *workload, const sg_tune_candidate *candidate,
                         int index);

/* The error over the baseline's, as the root mean square over the step counts. */
double sg_workload_ratio(const sg_workload *workload, const sg_tune_candidate *candidate,
                         const sg_tune_candidate *baseline);

/* The geometric mean of the errors, which ranks schemes without a baseline. */
double sg_workload_mean_error(const sg_workload *workload, const sg_tune_candidate *candidate);

/* Of the problem's own schemes, the one with the least ratio; NULL if none has run to its end. */
const sg_tune_candidate *sg_workload_best_own(const sg_workload *workload,
                                              const sg_tune_candidates *candidates,
                                              const sg_tune_candidate *baseline);

#endif
