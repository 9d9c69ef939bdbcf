#include "runtime/parallel/cluster.h"

#include "base/memory.h"
#include "runtime/parallel/transport.h"

#include <unistd.h>

/* MPI's own waiting spins, and would take a core from the workers. */
enum { POLL_MICROSECONDS = 200, JOB_TAG = 0, FIRST_THREAD_TAG = 1 };

static const double seconds_between_reports = 0.2;

sg_status sg_cluster_join(sg_cluster *cluster, sg_error *error) {
    *cluster = (sg_cluster){0};
    SG_TRY(sg_transport_start(&cluster->rank, &cluster->ranks, error));
    cluster->peers = SG_NEW(sg_peer, cluster->ranks);
    return SG_OK;
}

void sg_cluster_offer(sg_cluster *cluster, const char *description) {
    sg_text_clear(&cluster->description);
    cluster->job++;
    if (description != NULL) {
        sg_text_add(&cluster->description, description);
    }
}

static void answer_parcel(sg_message *message, bool is_current, const sg_dispatcher *dispatcher,
                          sg_parcel *scratch) {
    sg_text reply = {0};
    if (is_current && dispatcher != NULL) {
        sg_parcel_unpack(scratch, &message->content);
        dispatcher->exchange(scratch, 0, dispatcher->context);
        sg_parcel_pack(&reply, scratch);
    } else {
        sg_parcel_pack(&reply, &(sg_parcel){.slip = {.directive = SG_DISMISSED}});
    }
    sg_text_clear(&message->content);
    message->content = reply;
    sg_transport_send(message);
}

/* An empty description tells a rank to leave. Returns how many ranks were sent one. */
static int hand_out_job(sg_cluster *cluster) {
    int count = 0;
    for (int rank = 1; rank < cluster->ranks; rank++) {
        sg_peer *peer = &cluster->peers[rank];
        if (peer->is_waiting && peer->job != cluster->job) {
            sg_message message = {.rank = rank, .tag = JOB_TAG};
            sg_text_add(&message.content, sg_text_string(&cluster->description));
            sg_transport_send(&message);
            *peer = (sg_peer){.job = cluster->job};
            count++;
        }
    }
    return count;
}

static void read_messages(sg_cluster *cluster, const sg_dispatcher *dispatcher,
                          sg_parcel *scratch) {
    /* A bounded number, so that many ranks cannot keep the caller from saving. */
    sg_message message;
    for (int i = 0; i < 256 && sg_transport_receive(&message, SG_ANY_TAG); i++) {
        sg_peer *peer = &cluster->peers[message.rank];
        if (message.tag == JOB_TAG) {
            peer->is_waiting = true;
            sg_text_clear(&message.content);
        } else {
            answer_parcel(&message, peer->job == cluster->job, dispatcher, scratch);
        }
    }
}

void sg_cluster_answer(sg_cluster *cluster, const sg_dispatcher *dispatcher, sg_parcel *scratch) {
    read_messages(cluster, dispatcher, scratch);
    hand_out_job(cluster);
}

void sg_cluster_leave(sg_cluster *cluster) {
    sg_cluster_offer(cluster, NULL);
    for (int left = cluster->rank == 0 ? cluster->ranks - 1 : 0; left > 0;) {
        read_messages(cluster, NULL, NULL);
        left -= hand_out_job(cluster);
        usleep(POLL_MICROSECONDS);
    }
    sg_transport_stop();
    sg_free(cluster->peers);
    *cluster = (sg_cluster){0};
}

static void ask(sg_message *message) {
    const int tag = message->tag;
    sg_transport_send(message);
    while (!sg_transport_receive(message, tag)) {
        usleep(POLL_MICROSECONDS);
    }
}

const char *sg_cluster_next_job(sg_cluster *cluster) {
    sg_message message = {.tag = JOB_TAG};
    ask(&message);
    sg_text_clear(&cluster->description);
    cluster->description = message.content;
    return message.content.length > 0 ? message.content.bytes : NULL;
}

static void exchange_with_root(sg_parcel *parcel, int thread, void *context) {
    (void)context;
    sg_message message = {.tag = FIRST_THREAD_TAG + thread};
    sg_parcel_pack(&message.content, parcel);
    ask(&message);
    sg_parcel_unpack(parcel, &message.content);
    sg_text_clear(&message.content);
}

void sg_cluster_work(const sg_workers *workers, const atomic_bool *interrupt) {
    sg_workers_run(workers,
                   &(sg_dispatcher){exchange_with_root, NULL, seconds_between_reports, interrupt});
}
