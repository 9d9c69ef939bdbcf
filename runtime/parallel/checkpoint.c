#include "runtime/parallel/checkpoint.h"

#include "base/clock.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

enum { LAST_ATTEMPTS = 5, FIRST_PAUSE_MICROSECONDS = 100000 };

static const double seconds_between_saves = 1;
static const double seconds_of_patience = 60;

/* Of the time, which matters for a large campaign on a slow disk. */
static const double most_share = 0.25;

/* With the mutex held. It is released while a copy is written. */
static bool save(sg_saver *saver) {
    if (saver->stream->starts == saver->saved_starts) {
        return true;
    }
    sg_stream copy;
    sg_error failure;
    sg_stream_init_copy(&copy, saver->stream, &saver->store->campaign.subject);
    pthread_mutex_unlock(saver->mutex);
    const bool is_saved = sg_store_save(saver->store, &copy, &failure) == SG_OK;
    pthread_mutex_lock(saver->mutex);
    if (is_saved) {
        saver->saved_starts = copy.starts;
        saver->failing_since = 0;
    } else {
        saver->failure = failure;
        saver->failing_since = saver->failing_since > 0 ? saver->failing_since : sg_seconds();
    }
    sg_stream_clear(&copy);
    return is_saved;
}

static void *keep_saving(void *context) {
    sg_saver *saver = context;
    pthread_mutex_lock(saver->mutex);
    for (double due = sg_seconds() + seconds_between_saves; !saver->is_ending;) {
        const double now = sg_seconds();
        if (now < due) {
            const struct timespec moment = {(time_t)due, (long)(1e9 * (due - floor(due)))};
            pthread_cond_timedwait(&saver->bell, saver->mutex, &moment);
        } else {
            save(saver);
            due = now + fmax(seconds_between_saves, (sg_seconds() - now) / most_share);
        }
    }
    pthread_mutex_unlock(saver->mutex);
    return NULL;
}

sg_status sg_saver_start(sg_saver *saver, sg_store *store, const sg_stream *stream,
                         pthread_mutex_t *mutex, sg_error *error) {
    *saver = (sg_saver){
        .store = store, .stream = stream, .mutex = mutex, .saved_starts = stream->starts};
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(&saver->bell, &attributes);
    pthread_condattr_destroy(&attributes);
    const int cause = pthread_create(&saver->thread, NULL, keep_saving, saver);
    if (cause != 0) {
        pthread_cond_destroy(&saver->bell);
        return SG_FAIL(error, SG_ENVIRONMENT, "cannot start a thread: %s", strerror(cause));
    }
    return SG_OK;
}

bool sg_saver_attend(sg_saver *saver, sg_observer *observer) {
    pthread_mutex_lock(saver->mutex);
    const double since = saver->failing_since;
    const sg_error failure = saver->failure;
    pthread_mutex_unlock(saver->mutex);
    if (since > 0 && !saver->has_warned) {
        sg_observer_warn(observer, "Not saved: %s. The search goes on, and tries for %.0f s more.",
                         failure.message, seconds_of_patience);
    } else if (since == 0 && saver->has_warned) {
        sg_observer_notice(observer, "Saving works again, and nothing was lost.");
    }
    saver->has_warned = since > 0;
    return since == 0 || sg_seconds() - since < seconds_of_patience;
}

sg_status sg_saver_finish(sg_saver *saver, sg_error *error) {
    pthread_mutex_lock(saver->mutex);
    saver->is_ending = true;
    pthread_cond_signal(&saver->bell);
    pthread_mutex_unlock(saver->mutex);
    pthread_join(saver->thread, NULL);
    pthread_cond_destroy(&saver->bell);

    pthread_mutex_lock(saver->mutex);
    bool is_saved = save(saver);
    for (int i = 1; i < LAST_ATTEMPTS && !is_saved; i++) {
        usleep((useconds_t)i * FIRST_PAUSE_MICROSECONDS);
        is_saved = save(saver);
    }
    pthread_mutex_unlock(saver->mutex);
    return is_saved ? SG_OK
                    : SG_FAIL(error, SG_ENVIRONMENT, "%.1900s; it keeps what was last saved",
                              saver->failure.message);
}
