/* What `tune` is asked. */
#ifndef SG_JOBS_TUNE_REQUEST_H
#define SG_JOBS_TUNE_REQUEST_H

#include "jobs/search/driver.h"
#include "runtime/compare/testbed.h"
#include "runtime/tune/runner.h"

enum { SG_MOST_STEP_COUNTS = 2, SG_MOST_STEPS = 10000000, SG_MOST_CASES = 64 };

typedef struct {
    sg_problem problem;
    sg_wish wish; /* its measure is that of the untuned optimum */
    sg_effort effort;

    long steps[SG_MOST_STEP_COUNTS]; /* ascending */
    int step_count;
    int cases;
    int runs; /* 0 for no limit */
    int jobs;
    double timeout;       /* 0 for none */
    const char *baseline; /* a SCHEME; NULL for the best published one */

    const char *command; /* the simulator is one of these three */
    const sg_testbed *testbed;
    sg_simulate *simulate;
    double t_end;  /* of the testbed */
    void *context; /* of the function */
} sg_tune_request;

static inline long sg_most_steps(const sg_tune_request *request) {
    return request->steps[request->step_count - 1];
}

#endif
