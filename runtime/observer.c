#include "runtime/observer.h"

#include "base/clock.h"
#include "base/text.h"

#include <math.h>

static const double seconds_between_calls = 0.05;

void sg_observer_begin(sg_observer *observer) {
    observer->began = sg_seconds();
    observer->progress = (splitgen_progress){.best = INFINITY, .seconds_left = NAN};
}

static void call(sg_observer *observer, splitgen_phase phase, const char *notice) {
    observer->progress.phase = phase;
    observer->progress.notice = notice;
    observer->progress.seconds = sg_seconds() - observer->began;
    if (observer->callback != NULL &&
        observer->callback(&observer->progress, observer->context) != 0) {
        observer->is_stopped = true;
    }
    observer->told_at = sg_seconds();
}

bool sg_observer_tell(sg_observer *observer, splitgen_phase phase) {
    if (phase != observer->progress.phase ||
        sg_seconds() - observer->told_at >= seconds_between_calls) {
        call(observer, phase, NULL);
    }
    return observer->is_stopped;
}

static void say(sg_observer *observer, splitgen_phase phase, const char *format, va_list values) {
    sg_text notice = {0};
    sg_text_vprintf(&notice, format, values);
    call(observer, phase, sg_text_string(&notice));
    sg_text_clear(&notice);
}

void sg_observer_notice(sg_observer *observer, const char *format, ...) {
    va_list values;
    va_start(values, format);
    say(observer, SPLITGEN_NOTICE, format, values);
    va_end(values);
}

void sg_observer_warn(sg_observer *observer, const char *format, ...) {
    va_list values;
    va_start(values, format);
    say(observer, SPLITGEN_WARNING, format, values);
    va_end(values);
}
