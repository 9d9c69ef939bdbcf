#include "runtime/parallel/checkpoint.h"

#include "base/clock.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

enum { LAST_ATTEMPTS = 5, FIRST_PAUSE_MICROSECONDS = 100000 };

static const double seconds_between_saves = 1;
static const double seconds_of_retries = 60;

/* Of the time, which matters for a large campaign on a slow disk. */
static const double most_share = 0.25;

/* With the mutex held. It is released while a copy is written. */
static bool save(sg_checkpointer *checkpointer) {
    if (checkpointer->stream->starts == checkpointer->saved_starts) {
        return true;
    }
    sg_stream copy;
    sg_error failure;
    sg_stream_init_copy(&copy, checkpointer->stream, &checkpointer->store->campaign.spec);
    pthread_mutex_unlock(checkpointer->mutex);
    const bool is_saved = sg_store_save(checkpointer->store, &copy, &failure) == SG_OK;
    pthread_mutex_lock(checkpointer->mutex);
    if (is_saved) {
        checkpointer->saved_starts = copy.starts;
        checkpointer->failing_since = 0;
    } else {
        checkpointer->failure = failure;
        checkpointer->failing_since =
            checkpointer->failing_since > 0 ? checkpointer->failing_since : sg_seconds();
    }
    sg_stream_clear(&copy);
    return is_saved;
}

static void *keep_saving(void *context) {
    sg_checkpointer *checkpointer = context;
    pthread_mutex_lock(checkpointer->mutex);
    for (double due = sg_seconds() + seconds_between_saves; !checkpointer->is_ending;) {
        const double now = sg_seconds();
        if (now < due) {
            const struct timespec moment = {(time_t)due, (long)(1e9 * (due - floor(due)))};
            pthread_cond_timedwait(&checkpointer->wake_up, checkpointer->mutex, &moment);
        } else {
            save(checkpointer);
            due = now + fmax(seconds_between_saves, (sg_seconds() - now) / most_share);
        }
    }
    pthread_mutex_unlock(checkpointer->mutex);
    return NULL;
}

sg_status sg_checkpoint_start(sg_checkpointer *checkpointer, sg_store *store,
                              const sg_stream *stream, pthread_mutex_t *mutex, sg_error *error) {
    *checkpointer = (sg_checkpointer){
        .store = store, .stream = stream, .mutex = mutex, .saved_starts = stream->starts};
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(&checkpointer->wake_up, &attributes);
    pthread_condattr_destroy(&attributes);
    const int cause = pthread_create(&checkpointer->thread, NULL, keep_saving, checkpointer);
    if (cause != 0) {
        pthread_cond_destroy(&checkpointer->wake_up);
        return SG_FAIL(error, SG_ENVIRONMENT, "cannot start a thread: %s", strerror(cause));
    }
    return SG_OK;
}

bool sg_checkpoint_poll(sg_checkpointer *checkpointer, sg_observer *observer) {
    pthread_mutex_lock(checkpointer->mutex);
    const double since = checkpointer->failing_since;
    const sg_error failure = checkpointer->failure;
    pthread_mutex_unlock(checkpointer->mutex);
    if (since > 0 && !checkpointer->has_warned) {
        sg_observer_warn(observer, "Not saved: %s. The search goes on, and tries for %.0f s more.",
                         failure.message, seconds_of_retries);
    } else if (since == 0 && checkpointer->has_warned) {
        sg_observer_notice(observer, "Saving works again, and nothing was lost.");
    }
    checkpointer->has_warned = since > 0;
    return since == 0 || sg_seconds() - since < seconds_of_retries;
}

sg_status sg_checkpoint_finish(sg_checkpointer *checkpointer, sg_error *error) {
    pthread_mutex_lock(checkpointer->mutex);
    checkpointer->is_ending = true;
    pthread_cond_signal(&checkpointer->wake_up);
    pthread_mutex_unlock(checkpointer->mutex);
    pthread_join(checkpointer->thread, NULL);
    pthread_cond_destroy(&checkpointer->wake_up);

    pthread_mutex_lock(checkpointer->mutex);
    bool is_saved = save(checkpointer);
    for (int i = 1; i < LAST_ATTEMPTS && !is_saved; i++) {
        usleep((useconds_t)i * FIRST_PAUSE_MICROSECONDS);
        is_saved = save(checkpointer);
    }
    pthread_mutex_unlock(checkpointer->mutex);
    return is_saved ? SG_OK
                    : SG_FAIL(error, SG_ENVIRONMENT, "%.1900s; it keeps what was last saved",
                              checkpointer->failure.message);
}
