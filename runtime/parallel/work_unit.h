/* What passes between a worker and the ledger: an island to work on, or the work done on it. */
#ifndef SG_RUNTIME_PARALLEL_WORK_UNIT_H
#define SG_RUNTIME_PARALLEL_WORK_UNIT_H

#include "runtime/campaign/campaign.h"

typedef enum { SG_WORK, SG_WAIT, SG_DISMISSED } sg_directive;

typedef struct {
    int64_t ticket; /* of the lease on the island; 0 for none */
    int64_t begun;  /* the starts that the island had when the ledger last saw this parcel */
    int64_t limit;  /* work until the island has this many starts */
    double pace;    /* the worker's starts per second; 0 until it knows */
    sg_directive directive;
    bool is_interrupted;
    bool is_report; /* the worker asks for its next island apart, so this gets none */
} sg_slip;

typedef struct {
    sg_slip slip;
    sg_island *island;
    size_t island_bytes;
    sg_findings findings; /* since the last exchange */
} sg_parcel;

void sg_parcel_init(sg_parcel *parcel, const sg_subject *subject);
void sg_parcel_clear(sg_parcel *parcel);

/* For the way between ranks, which run the same program. */
void sg_parcel_pack(sg_text *message, const sg_parcel *parcel);

/* A message that holds only a slip leaves the island as it is. */
void sg_parcel_unpack(sg_parcel *parcel, const sg_text *message);

#endif
