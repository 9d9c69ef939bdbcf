#include "runtime/tune/progress.h"

#include "base/clock.h"
#include "base/text.h"

#include <math.h>

/* A log file, which has no line that is redrawn, hears at least so often that runs arrive. */
static const double seconds_between_notices = 30;

/* The first runs are the long ones of the reference, so the mean forgets them. */
enum { REMEMBERED_RUNS = 20 };

static void update(const sg_tune_progress *progress) {
    const int runs = sg_budget_expected(progress->budget, progress->planned_runs);
    const double search =
        progress->searches > 0 ? progress->search_seconds / progress->searches : 0.5;
    splitgen_progress *told = &progress->observer->progress;
    told->runs = progress->runs;
    told->runs_expected = progress->runs + runs;
    told->seconds_left = progress->runs > 0
                             ? progress->recent_seconds * runs + search * progress->planned_searches
                             : NAN;
}

void sg_progress_expect(sg_tune_progress *progress, int runs, double searches) {
    progress->planned_runs = runs;
    progress->planned_searches = searches;
}

void sg_progress_note_run(sg_tune_progress *progress, double seconds) {
    const double now = sg_seconds();
    const double taken = progress->last_run_at > 0 ? now - progress->last_run_at : seconds;
    progress->runs++;
    progress->run_seconds += seconds;
    progress->recent_seconds +=
        (taken - progress->recent_seconds) / fmin(progress->runs, REMEMBERED_RUNS);
    progress->last_run_at = now;
    progress->planned_runs -= progress->planned_runs > -progress->budget->kept;
    if (now - fmax(progress->spoke_at, progress->observer->began) > seconds_between_notices) {
        sg_progress_say(progress, "Running the simulator");
    }
}

void sg_progress_note_search(sg_tune_progress *progress, double seconds, double searches) {
    progress->search_seconds += seconds;
    progress->searches += searches;
    progress->planned_searches = fmax(0, progress->planned_searches - searches);
    progress->last_run_at = 0;
}

void sg_progress_note_best(sg_tune_progress *progress, double best) {
    splitgen_progress *told = &progress->observer->progress;
    told->best = best;
    told->best_cost = progress->budget->has_tolerance ? best : 0;
}

bool sg_progress_tell(sg_tune_progress *progress) {
    update(progress);
    return sg_observer_tell(progress->observer, SPLITGEN_TUNING);
}

void sg_progress_say(sg_tune_progress *progress, const char *format, ...) {
    sg_text text = {0};
    va_list values;
    va_start(values, format);
    sg_text_vprintf(&text, format, values);
    va_end(values);
    update(progress);
    const splitgen_progress *told = &progress->observer->progress;
    sg_observer_notice(progress->observer, "%s; %lld of about %lld runs done, %s left.", text.bytes,
                       told->runs, told->runs_expected, sg_duration(told->seconds_left).text);
    progress->spoke_at = sg_seconds();
    sg_text_clear(&text);
}
