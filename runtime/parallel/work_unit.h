/* What passes between a worker and the scheduler: an island to work on, or the work done on it. */
#ifndef SG_RUNTIME_PARALLEL_WORK_UNIT_H
#define SG_RUNTIME_PARALLEL_WORK_UNIT_H

#include "runtime/campaign/campaign.h"

typedef enum { SG_WORK, SG_WAIT, SG_FINISH } sg_directive;

typedef struct {
    int64_t lease_id; /* 0 if the worker has no island */
    int64_t begun;    /* the starts that the island had when the scheduler last saw this unit */
    int64_t limit;    /* work until the island has this many starts */
    double rate;      /* the worker's starts per second; 0 until it knows */
    sg_directive directive;
    bool is_interrupted;
    bool is_report; /* the worker asks for its next island apart, so this gets none */
} sg_work_header;

typedef struct {
    sg_work_header header;
    sg_island *island;
    size_t island_bytes;
    sg_findings findings; /* since the last exchange */
} sg_work_unit;

void sg_work_unit_init(sg_work_unit *unit, const sg_campaign_spec *spec);
void sg_work_unit_clear(sg_work_unit *unit);

/* For the way between ranks, which run the same program. */
void sg_work_unit_pack(sg_text *message, const sg_work_unit *unit);

/* A message that holds only a header leaves the island as it is. */
void sg_work_unit_unpack(sg_work_unit *unit, const sg_text *message);

#endif
