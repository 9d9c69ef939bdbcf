/* How a job tells its caller what it is doing, and hears that it should stop. */
#ifndef SG_RUNTIME_OBSERVER_H
#define SG_RUNTIME_OBSERVER_H

#include "base/error.h"

#include <splitgen/splitgen.h>
#include <stdbool.h>

/* `sg_observer observer = {0}` tells nobody. It is used on the caller's thread alone. */
typedef struct {
    splitgen_callback *callback;
    void *context;
    splitgen_progress progress;
    double began; /* on the clock of sg_seconds, as is the next */
    double told_at;
    bool is_stopped; /* the callback has asked for it, at any time */
} sg_observer;

/* Starts the clock and the figures anew. */
void sg_observer_begin(sg_observer *observer);

/* Passes on the progress, unless this phase was told a moment ago. Returns whether to stop. */
bool sg_observer_tell(sg_observer *observer, splitgen_phase phase);

void sg_observer_notice(sg_observer *observer, const char *format, ...) SG_PRINTF(2);
void sg_observer_warn(sg_observer *observer, const char *format, ...) SG_PRINTF(2);

#endif
