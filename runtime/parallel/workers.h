/* The threads of one process that work on islands. */
#ifndef SG_RUNTIME_PARALLEL_WORKERS_H
#define SG_RUNTIME_PARALLEL_WORKERS_H

#include "runtime/parallel/work_unit.h"

#include <pthread.h>

enum { SG_MAX_THREADS = 1024 };

typedef struct {
    const sg_model *model;
    const sg_subject *subject;
    const char *stream_name;
    const double *origin; /* a point to start from, or NULL */
    int threads;          /* 0 for what OpenMP offers */
} sg_workers;

typedef struct {
    /* Hands in the parcel and refills it. Called from all threads at once. */
    void (*exchange)(sg_parcel *parcel, int thread, void *context);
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
    atomic_bool is_done; /* every thread has been dismissed */
} sg_crew;

sg_status sg_crew_start(sg_crew *crew, const sg_workers *workers, const sg_dispatcher *dispatcher,
                        sg_error *error);
void sg_crew_join(sg_crew *crew);

#endif
