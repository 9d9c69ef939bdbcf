/* One search on rank 0: workers, while the caller's thread reports and answers ranks. */
#ifndef SG_RUNTIME_PARALLEL_COORDINATOR_H
#define SG_RUNTIME_PARALLEL_COORDINATOR_H

#include "runtime/campaign/store.h"
#include "runtime/parallel/cluster.h"

/* The first of these to be met ends the run. */
typedef struct {
    double deadline;    /* on the clock of sg_seconds; INFINITY for none */
    int64_t starts;     /* in the whole campaign; INT64_MAX for none */
    double target;      /* 0 for none */
    bool until_settled; /* the best has stopped improving */
} sg_stopping;

typedef enum {
    SG_RUNNING,
    SG_ENDED_BY_TIME,
    SG_ENDED_BY_STARTS,
    SG_ENDED_BY_TARGET,
    SG_ENDED_SETTLED,
    SG_ENDED_BY_CALLER,
    SG_ENDED_BY_FAILURE
} sg_ending;

typedef struct {
    sg_workers workers;
    sg_stopping stopping;
    sg_observer *observer;
} sg_search_run;

/* Extends the store's campaign, in memory and on disk. The cluster may be NULL. */
sg_status sg_coordinator_run(sg_ending *ending, sg_store *store, sg_cluster *cluster,
                             const sg_search_run *run, sg_error *error);

#endif
