/* Tells the caller how far a tuning has come, and estimates the time that is left. */
#ifndef SG_RUNTIME_TUNE_PROGRESS_H
#define SG_RUNTIME_TUNE_PROGRESS_H

#include "runtime/observer.h"
#include "runtime/tune/budget.h"

/* It begins with the first two members set, and the others zero. */
typedef struct {
    sg_observer *observer;
    const sg_budget *budget;

    int runs; /* that this call has made */
    double run_seconds;
    double recent_seconds; /* that a run has taken of late, with what splitgen does for it */
    double last_run_at;
    int planned_runs;
    double planned_searches;
    double search_seconds;
    double searches;
    double spoke_at;
} sg_tune_progress;

/* So many runs and searches are still to come before the validation. */
void sg_progress_expect(sg_tune_progress *progress, int runs, double searches);

void sg_progress_note_run(sg_tune_progress *progress, double seconds);
void sg_progress_note_search(sg_tune_progress *progress, double seconds, double searches);

/* Under --tolerance the least cost so far, and under --steps the least ratio. */
void sg_progress_note_best(sg_tune_progress *progress, double best);

/* Passes the progress to the observer. Returns whether to stop. */
bool sg_progress_tell(sg_tune_progress *progress);

/* A notice, which ends in the runs done and the time left. */
void sg_progress_say(sg_tune_progress *progress, const char *format, ...) SG_PRINTF(2);

#endif
