#include "runtime/parallel/cluster.h"

#include "base/memory.h"
#include "runtime/parallel/remote_worker.h"

#include <string.h>
#include <unistd.h>

enum { WATCH_MICROSECONDS = 10000, SEARCH_TAG = 0, FIRST_THREAD_TAG = 1 };

/* An exchange takes the transport's lock, which all threads share. */
static const double seconds_between_exchanges = 0.01;

void sg_cluster_join(sg_cluster *cluster, const sg_transport *transport) {
    *cluster = (sg_cluster){.transport = *transport};
    cluster->peers = SG_NEW(sg_peer, cluster->transport.ranks);
}

void sg_cluster_offer(sg_cluster *cluster, const char *description) {
    sg_text_clear(&cluster->description);
    cluster->search++;
    if (description != NULL) {
        sg_text_add(&cluster->description, description);
    }
}

static void answer_unit(sg_message *message, bool is_current, const sg_dispatcher *dispatcher,
                        sg_work_unit *scratch) {
    sg_work_header asked;
    memcpy(&asked, message->content.bytes, sizeof asked);
    sg_work_unit finish = {.header = {.directive = SG_FINISH}};
    sg_work_unit *answer = is_current && dispatcher != NULL ? scratch : &finish;
    if (answer != &finish) {
        sg_work_unit_unpack(answer, &message->content);
        dispatcher->exchange(answer, 0, dispatcher->context);
    }
    sg_text reply = {0};
    if (asked.is_report) {
        const sg_work_header ack = {.lease_id = asked.lease_id,
                                    .directive = answer->header.directive};
        sg_text_append(&reply, &ack, sizeof ack);
    } else {
        sg_work_unit_pack(&reply, answer);
    }
    sg_text_clear(&message->content);
    message->content = reply;
}

/* An empty description tells a rank to leave. Returns how many ranks were sent one. */
static int send_search(sg_cluster *cluster) {
    int count = 0;
    for (int rank = 1; rank < cluster->transport.ranks; rank++) {
        sg_peer *peer = &cluster->peers[rank];
        if (peer->is_waiting && peer->search != cluster->search) {
            sg_message message = {.rank = rank, .tag = SEARCH_TAG};
            sg_text_add(&message.content, sg_text_string(&cluster->description));
            cluster->transport.send(&message);
            *peer = (sg_peer){.search = cluster->search};
            count++;
        }
    }
    return count;
}

static void read_messages(sg_cluster *cluster, const sg_dispatcher *dispatcher,
                          sg_work_unit *scratch) {
    /* A bounded number, so that many ranks cannot keep the caller from its other duties. */
    sg_message message;
    for (int i = 0; i < 256 && cluster->transport.receive(&message, SG_ANY_TAG); i++) {
        sg_peer *peer = &cluster->peers[message.rank];
        if (message.tag == SEARCH_TAG) {
            peer->is_waiting = true;
            sg_text_clear(&message.content);
        } else {
            answer_unit(&message, peer->search == cluster->search, dispatcher, scratch);
            cluster->transport.send(&message);
        }
    }
}

void sg_cluster_answer(sg_cluster *cluster, const sg_dispatcher *dispatcher,
                       sg_work_unit *scratch) {
    read_messages(cluster, dispatcher, scratch);
    send_search(cluster);
}

void sg_cluster_leave(sg_cluster *cluster) {
    sg_cluster_offer(cluster, NULL);
    for (int left = cluster->transport.rank == 0 ? cluster->transport.ranks - 1 : 0; left > 0;) {
        read_messages(cluster, NULL, NULL);
        left -= send_search(cluster);
        usleep(SG_POLL_MICROSECONDS);
    }

    sg_free(cluster->peers);
    *cluster = (sg_cluster){0};
}

const char *sg_cluster_next_search(sg_cluster *cluster) {
    sg_message message = {.tag = SEARCH_TAG};
    cluster->transport.send(&message);
    sg_transport_await(&cluster->transport, &message, SEARCH_TAG);
    sg_text_clear(&cluster->description);
    cluster->description = message.content;
    return message.content.length > 0 ? message.content.bytes : NULL;
}

static void exchange_with_root(sg_work_unit *unit, int thread, void *context) {
    sg_remote_worker *remotes = context;
    sg_remote_worker_exchange(&remotes[thread], unit);
}

/* A long message moves on only while the transport is called, which a busy thread may not do. */
static void keep_messages_moving(const sg_cluster *cluster) {
    sg_message none;
    cluster->transport.receive(&none, SEARCH_TAG);
}

sg_status sg_cluster_work(sg_cluster *cluster, const sg_workers *workers, sg_observer *observer,
                          sg_error *error) {
    sg_remote_worker *remotes = SG_NEW(sg_remote_worker, SG_MAX_THREADS);
    for (int thread = 0; thread < SG_MAX_THREADS; thread++) {
        remotes[thread] =
            (sg_remote_worker){.transport = &cluster->transport,
                               .first_tag = FIRST_THREAD_TAG + SG_WORKER_TAGS * thread};
    }
    atomic_bool stop = observer->is_stopped;
    const sg_dispatcher dispatcher = {exchange_with_root, remotes, seconds_between_exchanges,
                                      &stop};
    sg_team team;
    const sg_status status = sg_team_start(&team, workers, &dispatcher, error);
    if (status == SG_OK) {
        for (; !atomic_load(&team.is_done); usleep(WATCH_MICROSECONDS)) {
            atomic_store(&stop, sg_observer_tell(observer, SPLITGEN_WORKING));
            keep_messages_moving(cluster);
        }
        sg_team_join(&team);
    }
    sg_free(remotes);
    return status;
}
