/* How ranks share searches. Rank 0 keeps the ledger and is the one writer; the others ask it for a
 * job, and then each of their threads has a courier for islands. All talk is question and answer,
 * with no step that waits for every rank. */
#ifndef SG_RUNTIME_PARALLEL_CLUSTER_H
#define SG_RUNTIME_PARALLEL_CLUSTER_H

#include "runtime/observer.h"
#include "runtime/parallel/transport.h"
#include "runtime/parallel/workers.h"

typedef struct {
    int64_t job;     /* the number of the latest job that the rank was given */
    bool is_waiting; /* for the next one */
} sg_peer;

typedef struct {
    sg_transport transport;
    sg_peer *peers;
    int64_t job;
    sg_text description; /* of that job; empty between jobs */
} sg_cluster;

void sg_cluster_join(sg_cluster *cluster, const sg_transport *transport);

/* On rank 0, first tells the others that no job follows. */
void sg_cluster_leave(sg_cluster *cluster);

/* Rank 0: offers a job, described in words that the ranks' caller understands; NULL withdraws it.
 */
void sg_cluster_offer(sg_cluster *cluster, const char *description);

/* Rank 0: answers what has arrived, passing parcels through `scratch` to the dispatcher. */
void sg_cluster_answer(sg_cluster *cluster, const sg_dispatcher *dispatcher, sg_parcel *scratch);

/* Other ranks: waits for the next job's description. NULL when there will be none. */
const char *sg_cluster_next_job(sg_cluster *cluster);

/* Other ranks: works on that job until rank 0 ends it, which the observer can ask it to do. */
sg_status sg_cluster_work(sg_cluster *cluster, const sg_workers *workers, sg_observer *observer,
                          sg_error *error);

#endif
