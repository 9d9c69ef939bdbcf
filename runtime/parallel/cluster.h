/* How ranks share searches. Rank 0 has the scheduler and is the one writer. The others ask it for a
 * search, and then each of their threads asks it for islands. All messages are requests and
 * replies, with no step that waits for every rank. */
#ifndef SG_RUNTIME_PARALLEL_CLUSTER_H
#define SG_RUNTIME_PARALLEL_CLUSTER_H

#include "runtime/observer.h"
#include "runtime/parallel/transport.h"
#include "runtime/parallel/workers.h"

typedef struct {
    int64_t search;  /* the number of the latest search that the rank was given */
    bool is_waiting; /* for the next one */
} sg_peer;

typedef struct {
    sg_transport transport;
    sg_peer *peers;
    int64_t search;
    sg_text description; /* of that search; empty between searches */
} sg_cluster;

void sg_cluster_join(sg_cluster *cluster, const sg_transport *transport);

/* On rank 0, first tells the others that no search follows. */
void sg_cluster_leave(sg_cluster *cluster);

/* Rank 0: offers a search, described in words that the caller understands; NULL withdraws it.
 */
void sg_cluster_offer(sg_cluster *cluster, const char *description);

/* Rank 0: answers what has arrived, passing work units through `scratch` to the dispatcher. */
void sg_cluster_answer(sg_cluster *cluster, const sg_dispatcher *dispatcher, sg_work_unit *scratch);

/* Other ranks: waits for the next search's description. NULL when there will be none. */
const char *sg_cluster_next_search(sg_cluster *cluster);

/* Other ranks: works on that search until rank 0 ends it, which the observer can ask it to do. */
sg_status sg_cluster_work(sg_cluster *cluster, const sg_workers *workers, sg_observer *observer,
                          sg_error *error);

#endif
