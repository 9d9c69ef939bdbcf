/* A worker thread on another rank than 0. It does not wait for rank 0: it sends a report and works
 * on, and asks for its next island shortly before it needs that. The results are those of a worker
 * that waits, since a report counts only if it begins where the island stands. */
#ifndef SG_RUNTIME_PARALLEL_REMOTE_WORKER_H
#define SG_RUNTIME_PARALLEL_REMOTE_WORKER_H

#include "runtime/parallel/transport.h"
#include "runtime/parallel/work_unit.h"

enum { SG_WORKER_TAGS = 2 };

typedef struct {
    const sg_transport *transport;
    int first_tag;
    int acks_due;
    double reported_at;
    bool has_asked; /* for an island, and not yet read the answer */
    bool is_ending; /* rank 0 has said so */
} sg_remote_worker;

/* As sg_dispatcher.exchange. When it tells the thread to finish, no message is left under way. */
void sg_remote_worker_exchange(sg_remote_worker *remote, sg_work_unit *unit);

#endif
