#include "runtime/parallel/cluster.h"

#include "base/memory.h"
#include "runtime/parallel/remote_worker.h"

#include <string.h>
#include <unistd.h>

enum { WATCH_MICROSECONDS = 10000, JOB_TAG = 0, FIRST_THREAD_TAG = 1 };

/* A courier takes the transport's lock, which all threads share. */
static const double seconds_between_exchanges = 0.01;

void sg_cluster_join(sg_cluster *cluster, const sg_transport *transport) {
    *cluster = (sg_cluster){.transport = *transport};
    cluster->peers = SG_NEW(sg_peer, cluster->transport.ranks);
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
    sg_slip asked;
    memcpy(&asked, message->content.bytes, sizeof asked);
    sg_parcel dismissal = {.slip = {.directive = SG_DISMISSED}};
    sg_parcel *answer = is_current && dispatcher != NULL ? scratch : &dismissal;
    if (answer != &dismissal) {
        sg_parcel_unpack(answer, &message->content);
        dispatcher->exchange(answer, 0, dispatcher->context);
    }
    sg_text reply = {0};
    if (asked.is_report) {
        const sg_slip receipt = {.ticket = asked.ticket, .directive = answer->slip.directive};
        sg_text_append(&reply, &receipt, sizeof receipt);
    } else {
        sg_parcel_pack(&reply, answer);
    }
    sg_text_clear(&message->content);
    message->content = reply;
}

/* An empty description tells a rank to leave. Returns how many ranks were sent one. */
static int hand_out_job(sg_cluster *cluster) {
    int count = 0;
    for (int rank = 1; rank < cluster->transport.ranks; rank++) {
        sg_peer *peer = &cluster->peers[rank];
        if (peer->is_waiting && peer->job != cluster->job) {
            sg_message message = {.rank = rank, .tag = JOB_TAG};
            sg_text_add(&message.content, sg_text_string(&cluster->description));
            cluster->transport.send(&message);
            *peer = (sg_peer){.job = cluster->job};
            count++;
        }
    }
    return count;
}

static void read_messages(sg_cluster *cluster, const sg_dispatcher *dispatcher,
                          sg_parcel *scratch) {
    /* A bounded number, so that many ranks cannot keep the caller from its other duties. */
    sg_message message;
    for (int i = 0; i < 256 && cluster->transport.receive(&message, SG_ANY_TAG); i++) {
        sg_peer *peer = &cluster->peers[message.rank];
        if (message.tag == JOB_TAG) {
            peer->is_waiting = true;
            sg_text_clear(&message.content);
        } else {
            answer_parcel(&message, peer->job == cluster->job, dispatcher, scratch);
            cluster->transport.send(&message);
        }
    }
}

void sg_cluster_answer(sg_cluster *cluster, const sg_dispatcher *dispatcher, sg_parcel *scratch) {
    read_messages(cluster, dispatcher, scratch);
    hand_out_job(cluster);
}

void sg_cluster_leave(sg_cluster *cluster) {
    sg_cluster_offer(cluster, NULL);
    for (int left = cluster->transport.rank == 0 ? cluster->transport.ranks - 1 : 0; left > 0;) {
        read_messages(cluster, NULL, NULL);
        left -= hand_out_job(cluster);
        usleep(SG_POLL_MICROSECONDS);
    }

    sg_free(cluster->peers);
    *cluster = (sg_cluster){0};
}

const char *sg_cluster_next_job(sg_cluster *cluster) {
    sg_message message = {.tag = JOB_TAG};
    cluster->transport.send(&message);
    sg_transport_await(&cluster->transport, &message, JOB_TAG);
    sg_text_clear(&cluster->description);
    cluster->description = message.content;
    return message.content.length > 0 ? message.content.bytes : NULL;
}

static void exchange_with_root(sg_parcel *parcel, int thread, void *context) {
    sg_courier *couriers = context;
    sg_courier_exchange(&couriers[thread], parcel);
}

/* A long message moves on only while the transport is called, which a busy thread may not do. */
static void keep_messages_moving(const sg_cluster *cluster) {
    sg_message none;
    cluster->transport.receive(&none, JOB_TAG);
}

sg_status sg_cluster_work(sg_cluster *cluster, const sg_workers *workers, sg_observer *observer,
                          sg_error *error) {
    sg_courier *couriers = SG_NEW(sg_courier, SG_MAX_THREADS);
    for (int thread = 0; thread < SG_MAX_THREADS; thread++) {
        couriers[thread] = (sg_courier){.transport = &cluster->transport,
                                        .first_tag = FIRST_THREAD_TAG + SG_COURIER_TAGS * thread};
    }
    atomic_bool stop = observer->is_stopped;
    const sg_dispatcher dispatcher = {exchange_with_root, couriers, seconds_between_exchanges,
                                      &stop};
    sg_crew crew;
    const sg_status status = sg_crew_start(&crew, workers, &dispatcher, error);
    if (status == SG_OK) {
        for (; !atomic_load(&crew.is_done); usleep(WATCH_MICROSECONDS)) {
            atomic_store(&stop, sg_observer_tell(observer, SPLITGEN_WORKING));
            keep_messages_moving(cluster);
        }
        sg_crew_join(&crew);
    }
    sg_free(couriers);
    return status;
}
