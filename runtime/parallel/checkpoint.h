/* Checkpointing: saves a running search on a thread of its own, so that nobody waits for the disk.
 */
#ifndef SG_RUNTIME_PARALLEL_CHECKPOINT_H
#define SG_RUNTIME_PARALLEL_CHECKPOINT_H

#include "runtime/campaign/store.h"
#include "runtime/observer.h"

#include <pthread.h>

typedef struct {
    sg_store *store;
    const sg_stream *stream;
    pthread_mutex_t *mutex; /* the caller's; it guards the stream and the next four */
    bool is_ending;
    double failing_since; /* on the clock of sg_seconds; 0 after a save that worked */
    sg_error failure;
    pthread_cond_t wake_up;

    int64_t saved_starts;
    bool has_warned;
    pthread_t thread;
} sg_checkpointer;

sg_status sg_checkpoint_start(sg_checkpointer *checkpointer, sg_store *store,
                              const sg_stream *stream, pthread_mutex_t *mutex, sg_error *error);

/* Tells the observer when saves begin to fail or work again. False once they have failed for so
 * long that searching on would be wasted. */
bool sg_checkpoint_poll(sg_checkpointer *checkpointer, sg_observer *observer);

/* Ends the thread, and makes the last save. */
sg_status sg_checkpoint_finish(sg_checkpointer *checkpointer, sg_error *error);

#endif
