/* Messages between ranks. Neither sending nor receiving waits, and any thread may do so. */
#ifndef SG_RUNTIME_PARALLEL_TRANSPORT_H
#define SG_RUNTIME_PARALLEL_TRANSPORT_H

#include "base/text.h"

#include <stdbool.h>
#include <unistd.h>

enum { SG_ANY_TAG = -1, SG_POLL_MICROSECONDS = 200 };

typedef struct {
    int rank; /* that it comes from, or goes to */
    int tag;
    sg_text content;
} sg_message;

/* A lone rank needs no functions. */
typedef struct {
    int rank;
    int ranks;
    /* Takes over the content. */
    void (*send)(sg_message *message);
    /* Whether a whole message with this tag has arrived. If so, the caller clears its content.
     * Those of one rank and tag come in the order in which they were sent. */
    bool (*receive)(sg_message *message, int tag);
} sg_transport;

/* MPI's own waiting spins, and would take a core from the workers. */
static inline void sg_transport_await(const sg_transport *transport, sg_message *message, int tag) {
    while (!transport->receive(message, tag)) {
        usleep(SG_POLL_MICROSECONDS);
    }
}

#endif
