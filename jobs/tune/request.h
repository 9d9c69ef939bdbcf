/* What `tune` is asked. */
#ifndef SG_JOBS_TUNE_REQUEST_H
#define SG_JOBS_TUNE_REQUEST_H

#include "jobs/search/driver.h"
#include "runtime/compare/testbed.h"
#include "runtime/tune/runner.h"
#include "runtime/tune/workload.h"

/* Under --tolerance, what the user has restricted beside the order. */
typedef struct {
    bool has_lengths;
    bool is_length[SG_MAX_STAGES]; /* index 0 is one stage */
    bool has_ansatz;
    bool has_outer;
} sg_shape_limits;

typedef struct {
    double tolerance;                /* 0 under --steps */
    long steps[SG_MOST_STEP_COUNTS]; /* ascending */
    int step_count;                  /* 0 under --tolerance */
    sg_costs costs;
    sg_error_norm norm;
    long multiple_of; /* 0 if it is to be found out */

    /* Under --tolerance it has no stages, its order is the least to keep, and `is_processed` says
     * that the simulator can apply a processor. */
    sg_problem problem;
    sg_shape_limits limits;
    sg_criteria wanted; /* its measure is that of the untuned optimum */
    sg_effort effort;

    int cases;
    int runs; /* 0 if none were given */
    int jobs;
    double timeout;       /* 0 for none */
    const char *baseline; /* a SCHEME; NULL for the best published one */
    const char *plot;     /* a path, or NULL */

    const char *command; /* the simulator is one of these three */
    const sg_testbed *testbed;
    sg_simulate *simulate;
    double t_end;  /* of the testbed */
    void *context; /* of the function */
} sg_tune_request;

static inline bool sg_limits_allow_length(const sg_shape_limits *limits, int stages) {
    return stages <= SG_MAX_STAGES && (!limits->has_lengths || limits->is_length[stages - 1]);
}

#endif
