#include "runtime/parallel/mpi.h"

#include "base/memory.h"

#include <stdlib.h>

/* Starting MPI takes a good part of a second, so a plain run does without. */
static bool is_one_of_several(void) {
    const char *const sizes[] = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"};
    for (int i = 0; i < SG_COUNT(sizes); i++) {
        const char *size = getenv(sizes[i]);
        if (size != NULL) {
            const bool has_launcher = i + 1 < SG_COUNT(sizes) || getenv("PMIX_RANK") != NULL;
            return has_launcher && strtol(size, NULL, 10) > 1;
        }
    }
    return false;
}

#ifdef SG_HAVE_MPI

#include <mpi.h>
#include <pthread.h>
#include <unistd.h>

/* Even a receive is left pending: a sender that stalls halfway must not stall this rank. */
typedef struct transfer {
    sg_message message;
    MPI_Request request;
    bool is_incoming;
    struct transfer *next;
} transfer;

/* MPI itself is global to the process. */
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static transfer *transfers;
static bool is_started;

static transfer *add_transfer(sg_message message, bool is_incoming) {
    transfer *added = SG_NEW(transfer, 1);
    *added = (transfer){.message = message, .is_incoming = is_incoming, .next = transfers};
    transfers = added;
    return added;
}

static void send_message(sg_message *message) {
    pthread_mutex_lock(&mutex);
    transfer *sent = add_transfer(*message, false);
    MPI_Isend(message->content.bytes, (int)message->content.length, MPI_BYTE, message->rank,
              message->tag, MPI_COMM_WORLD, &sent->request);
    pthread_mutex_unlock(&mutex);
    message->content = (sg_text){0};
}

static void accept_arrivals(void) {
    for (;;) {
        int has_arrived = 0;
        MPI_Status status;
        MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &has_arrived, &status);
        if (!has_arrived) {
            return;
        }
        int length = 0;
        MPI_Get_count(&status, MPI_BYTE, &length);
        const sg_text content = {SG_NEW(char, length + 1), (size_t)length, (size_t)length + 1};
        transfer *coming =
            add_transfer((sg_message){status.MPI_SOURCE, status.MPI_TAG, content}, true);
        MPI_Irecv(content.bytes, length, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG,
                  MPI_COMM_WORLD, &coming->request);
    }
}

/* A short message can be complete before a long one that was sent earlier. */
static bool is_next_of_its_kind(const transfer *arrived) {
    for (const transfer *older = arrived->next; older != NULL; older = older->next) {
        if (older->is_incoming && older->message.rank == arrived->message.rank &&
            older->message.tag == arrived->message.tag) {
            return false;
        }
    }
    return true;
}

static bool receive_message(sg_message *message, int tag) {
    pthread_mutex_lock(&mutex);
    accept_arrivals();
    transfer **oldest = NULL;
    for (transfer **link = &transfers; *link != NULL;) {
        transfer *pending = *link;
        int is_complete = 0;
        MPI_Test(&pending->request, &is_complete, MPI_STATUS_IGNORE);
        if (is_complete && !pending->is_incoming) {
            *link = pending->next;
            sg_text_clear(&pending->message.content);
            sg_free(pending);
            continue;
        }
        if (is_complete && (tag == SG_ANY_TAG || pending->message.tag == tag) &&
            is_next_of_its_kind(pending)) {
            oldest = link;
        }
        link = &pending->next;
    }
    if (oldest != NULL) {
        transfer *received = *oldest;
        *message = received->message;
        *oldest = received->next;
        sg_free(received);
    }
    pthread_mutex_unlock(&mutex);
    return oldest != NULL;
}

sg_status sg_mpi_start(sg_transport *transport, sg_error *error) {
    *transport = (sg_transport){.ranks = 1};
    if (!is_one_of_several()) {
        return SG_OK;
    }
    int provided = 0;
    if (MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &provided) != MPI_SUCCESS ||
        provided < MPI_THREAD_SERIALIZED) {
        return SG_FAIL(error, SG_ENVIRONMENT,
                       "this MPI does not work with threads; use --shard and `splitgen merge`");
    }
    is_started = true;
    *transport = (sg_transport){.send = send_message, .receive = receive_message};
    MPI_Comm_rank(MPI_COMM_WORLD, &transport->rank);
    MPI_Comm_size(MPI_COMM_WORLD, &transport->ranks);
    return SG_OK;
}

void sg_mpi_stop(void) {
    if (!is_started) {
        return;
    }
    for (sg_message unwanted; transfers != NULL; usleep(1000)) {
        if (receive_message(&unwanted, SG_ANY_TAG)) {
            sg_text_clear(&unwanted.content);
        }
    }
    MPI_Finalize();
    is_started = false;
}

#else

sg_status sg_mpi_start(sg_transport *transport, sg_error *error) {
    *transport = (sg_transport){.ranks = 1};
    if (is_one_of_several()) {
        return SG_FAIL(error, SG_ENVIRONMENT,
                       "this splitgen was built without MPI; rebuild it with libopenmpi-dev "
                       "installed, or use --shard and `splitgen merge`");
    }
    return SG_OK;
}

void sg_mpi_stop(void) {
}

#endif
