/* Messages between MPI ranks. No call waits for another rank, and any thread may make one. Without
 * MPI, or without mpirun, there is just rank 0. */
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

/* Fails if a launcher has started several ranks that this build cannot join. */
sg_status sg_transport_start(int *rank, int *ranks, sg_error *error);

/* Delivers what is still under way. */
void sg_transport_stop(void);

/* Takes over the content. */
void sg_transport_send(sg_message *message);

/* Whether a whole message with this tag has arrived. If so, the caller clears its content. */
bool sg_transport_receive(sg_message *message, int tag);

#endif
