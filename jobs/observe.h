/* The job `observe`: the order of a running program, from its results at N, 2N, 4N, ... steps
 * (docs/running.md). */
#ifndef SG_JOBS_OBSERVE_H
#define SG_JOBS_OBSERVE_H

#include "runtime/observer.h"
#include "runtime/tune/runner.h"

enum { SG_LEAST_OBSERVED_RUNS = 4, SG_MOST_OBSERVED_RUNS = 24 };

typedef struct {
    const char *command; /* or else the function, whose scheme is empty */
    sg_simulate *simulate;
    void *context;
    long steps;
    int order; /* that is required, or 0 */
    int runs;  /* at most */
    double timeout;
} sg_observe_request;

typedef struct {
    long steps;
    bool blew_up;
    double difference; /* from the run before, as a root mean square; NAN if there is none */
    double slope;      /* log2 of the difference before over this one; or NAN */
} sg_observed_run;

typedef struct {
    sg_observed_run runs[SG_MOST_OBSERVED_RUNS];
    int count;
    double order;       /* NAN unless the slope has settled */
    const char *cause;  /* else a word for scripts, */
    sg_error complaint; /* and a sentence */
    bool is_passed;
} sg_observation;

/* There is an observation to show after SG_OK and after SG_NEGATIVE. */
sg_status sg_observe(sg_observation *observation, const sg_observe_request *request,
                     sg_observer *observer, sg_error *error);

#endif
