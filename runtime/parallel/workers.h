/* The threads of one process that work on islands. */
#ifndef SG_RUNTIME_PARALLEL_WORKERS_H
#define SG_RUNTIME_PARALLEL_WORKERS_H

#include "runtime/parallel/work_unit.h"

#include <pthread.h>

enum { SG_MAX_THREADS = 1024 };

typedef struct {
    const sg_model *model;
    const sg_campaign_spec *spec;
    const char *stream_name;
    const double *origin; /* a point to start from, or NULL */
    int threads;          /* 0 for what OpenMP offers */
} sg_workers;

typedef struct {
    /* Reports the unit's work and refills it. Called from all threads at once. */
    void (*exchange)(sg_work_unit *unit, int thread, void *context);
    void *context;
    double seconds; /* of work between exchanges, at least a generation */
    const atomic_bool *stop;
} sg_dispatcher;

/* Workers on threads of their own, so that the caller's stays free for its callback. */
typedef struct {
    const sg_workers *workers;
    const sg_dispatcher *dispatcher;
    int threads;
    pthread_t leader;
    atomic_bool is_done; /* every thread has finished */
} sg_team;

sg_status sg_team_start(sg_team *team, const sg_workers *workers, const sg_dispatcher *dispatcher,
                        sg_error *error);
void sg_team_join(sg_team *team);

#endif
