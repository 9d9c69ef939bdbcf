#include "jobs/tune/pace.h"

#include "base/clock.h"

#include <math.h>

/* A log file, which has no line that is redrawn, hears at least so often that runs arrive. */
static const double seconds_between_notices = 30;

/* The held-out case, and half and twice the step; its reference is a long run. */
enum { VERDICT_RUNS = 7, REFERENCE_WORK = 10 };

static void update(sg_lab *lab) {
    const sg_pace *pace = &lab->pace;
    const double work = (double)lab->cost * (double)sg_most_steps(lab->request);
    const double each = pace->run_seconds * work / pace->run_work;
    const double search =
        pace->searches_done > 0 ? pace->search_seconds / pace->searches_done : 0.5;
    const double runs = pace->runs + (pace->runs >= VERDICT_RUNS ? REFERENCE_WORK : 0);
    splitgen_progress *progress = &lab->observer->progress;
    progress->starts = lab->starts;
    progress->runs = lab->started;
    progress->runs_expected = lab->started + pace->runs;
    progress->seconds_left = each * ceil(runs / lab->runner->jobs) + search * pace->searches;
}

void sg_pace_expect(sg_lab *lab, int runs, double searches) {
    const int left = lab->request->runs > 0 ? lab->request->runs - lab->spent : INT_MAX;
    lab->pace.runs = runs + VERDICT_RUNS < left ? runs + VERDICT_RUNS : left;
    lab->pace.searches = searches;
}

void sg_pace_note_run(sg_lab *lab, const sg_simulation *run) {
    sg_pace *pace = &lab->pace;
    pace->runs -= pace->runs > 0;
    pace->run_seconds += run->seconds;
    pace->run_work += sg_lab_cost_of(lab, &run->scheme.table) * (double)run->key.steps;
    if (sg_seconds() - fmax(pace->spoke_at, lab->observer->began) > seconds_between_notices) {
        sg_pace_say(lab, "Running the simulator");
    }
}

void sg_pace_note_search(sg_lab *lab, double seconds, double searches) {
    lab->pace.search_seconds += seconds;
    lab->pace.searches_done += searches;
    lab->pace.searches = fmax(0, lab->pace.searches - searches);
}

bool sg_pace_tell(sg_lab *lab) {
    update(lab);
    return sg_observer_tell(lab->observer, SPLITGEN_TUNING);
}

void sg_pace_say(sg_lab *lab, const char *format, ...) {
    sg_text text = {0};
    va_list values;
    va_start(values, format);
    sg_text_vprintf(&text, format, values);
    va_end(values);
    update(lab);
    const splitgen_progress *progress = &lab->observer->progress;
    sg_observer_notice(lab->observer, "%s; %lld of about %lld runs done, %s left.", text.bytes,
                       progress->runs, progress->runs_expected,
                       sg_duration(progress->seconds_left).text);
    lab->pace.spoke_at = sg_seconds();
    sg_text_clear(&text);
}
