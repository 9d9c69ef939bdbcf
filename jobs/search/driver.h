/* What all the campaigns of one search share. */
#ifndef SG_JOBS_SEARCH_DRIVER_H
#define SG_JOBS_SEARCH_DRIVER_H

#include "jobs/search/criteria.h"
#include "runtime/parallel/cluster.h"

/* How much to search, and where. */
typedef struct {
    double seconds; /* these three are 0 for no limit */
    long starts;
    double target;
    long seed;
    int shard;
    int shards;
    int threads;           /* 0 for what OpenMP offers */
    int top;               /* how many schemes to return */
    const char *from;      /* a SCHEME, or NULL */
    const char *directory; /* NULL names it after the problem */
} sg_effort;

/* What the calling program brings. */
typedef struct {
    sg_observer *observer;
    sg_cluster *cluster;           /* NULL where there are no other ranks */
    const splitgen_kernel *linked; /* in a generated solver; else NULL */
} sg_host;

typedef struct {
    sg_host host;
    sg_criteria criteria;
    sg_effort effort;
    sg_scheme from;
} sg_driver;

/* On failure there is nothing to clear. */
sg_status sg_driver_init(sg_driver *driver, const sg_host *host, const sg_criteria *criteria,
                         const sg_effort *effort, sg_error *error);
void sg_driver_clear(sg_driver *driver);

#endif
