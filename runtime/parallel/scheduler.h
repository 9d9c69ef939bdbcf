/* Assigns the islands of a stream to workers and records their reports. A lease is a worker's claim
 * on an island, which another may take over. An island's progress and its findings are recorded
 * together, so the stream can be saved at any moment. */
#ifndef SG_RUNTIME_PARALLEL_SCHEDULER_H
#define SG_RUNTIME_PARALLEL_SCHEDULER_H

#include "runtime/parallel/work_unit.h"

typedef struct {
    int64_t id; /* 0 while nobody works on the island */
    int64_t limit;
    double reported_at;
    double rate;
} sg_lease;

typedef struct {
    sg_stream *stream;
    const sg_campaign_spec *spec;
    sg_lease *leases; /* one for each open island */
    int64_t last_lease_id;
    int64_t budget;  /* the starts that the stream is to hold */
    bool is_closing; /* records reports, but assigns no more */
} sg_scheduler;

void sg_scheduler_init(sg_scheduler *scheduler, sg_stream *stream, const sg_campaign_spec *spec,
                       int64_t budget);
void sg_scheduler_clear(sg_scheduler *scheduler);

/* Records the unit's work, unless another worker has reported it first. Then the unit loses its
 * lease. */
void sg_scheduler_record(sg_scheduler *scheduler, sg_work_unit *unit, double now);

/* Tells the unit's worker what to do next. When nothing else is left, it joins the lease of a
 * worker that is silent or much slower. The first to report keeps it, so the island always gains.
 */
void sg_scheduler_assign(sg_scheduler *scheduler, sg_work_unit *unit, double now);

bool sg_scheduler_has_leases(const sg_scheduler *scheduler);

#endif
