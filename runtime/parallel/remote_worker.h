/* A thread's dealings with rank 0, in which it does not wait: it sends a report and works on, and
 * asks for its next island shortly before it needs that. Rank 0 books just what it would have
 * booked, since a report counts only if it begins where the island stands. */
#ifndef SG_RUNTIME_PARALLEL_REMOTE_WORKER_H
#define SG_RUNTIME_PARALLEL_REMOTE_WORKER_H

#include "runtime/parallel/transport.h"
#include "runtime/parallel/work_unit.h"

enum { SG_COURIER_TAGS = 2 };

typedef struct {
    const sg_transport *transport;
    int first_tag;
    int receipts_due;
    double reported_at;
    bool has_asked; /* for an island, and not yet read the answer */
    bool is_ending; /* rank 0 has said so */
} sg_courier;

/* As sg_dispatcher.exchange. When it dismisses the thread, no message is left under way. */
void sg_courier_exchange(sg_courier *courier, sg_parcel *parcel);

#endif
