/* Messages between ranks. No call waits for another rank, and any thread may make one. */
#ifndef SG_RUNTIME_PARALLEL_TRANSPORT_H
#define SG_RUNTIME_PARALLEL_TRANSPORT_H

#include "base/text.h"

#include <stdbool.h>

enum { SG_ANY_TAG = -1 };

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
    /* Whether a whole message with this tag has arrived. If so, the caller clears its content. */
    bool (*receive)(sg_message *message, int tag);
} sg_transport;

#endif
