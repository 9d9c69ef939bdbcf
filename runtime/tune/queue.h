/* The queue of runs, their budget under --runs, and the progress through them. */
#ifndef SG_RUNTIME_TUNE_QUEUE_H
#define SG_RUNTIME_TUNE_QUEUE_H

#include "runtime/tune/state.h"

/* How many more may be queued before the validation's share is touched. */
int sg_budget_left(const sg_tune_state *state);

/* Unless the run is made or queued already, or --runs is used up. */
void sg_queue_add(sg_tune_state *state, const sg_tune_candidate *candidate, long steps,
                  int case_number);

/* Makes the runs that are queued, those that fail a second time, and keeps each in the journal.
 * Fails if the simulator is at fault, but not if a run is. */
sg_status sg_queue_run(sg_tune_state *state, sg_error *error);

/* Queues one run and makes it. The run stays NULL if --runs is used up. */
sg_status sg_queue_run_one(const sg_simulation **run, sg_tune_state *state,
                           const sg_tune_candidate *candidate, long steps, int case_number,
                           sg_error *error);

/* Of those that have succeeded on this case, or on any if it is 0; NULL if none has. */
const sg_simulation *sg_quickest_run(const sg_tune_state *state, int case_number);

/* Makes a successful run once more, as state->repeat. A check is not counted in --runs. */
sg_status sg_queue_repeat(sg_tune_state *state, const sg_simulation *run, bool is_check,
                          sg_error *error);

/* Gives the failed runs of earlier calls another try, which is not counted in --runs. */
sg_status sg_queue_retry_stored(sg_tune_state *state, sg_error *error);

/* Sets "the simulator ...", with the command of this run and its standard error. */
sg_status sg_run_fault(const sg_tune_state *state, const sg_simulation *run, sg_error *error,
                       const char *format, ...) SG_PRINTF(4);

/* The same for a simulator that gave another number of values in the second run. */
sg_status sg_run_count_fault(const sg_tune_state *state, const sg_simulation *first,
                             const sg_simulation *second, sg_error *error);

/* So many runs and searches are still to come before the validation. */
void sg_progress_expect(sg_tune_state *state, int runs, double searches);

void sg_progress_note_search(sg_tune_state *state, double seconds, double searches);

/* Passes the progress to the observer. Returns whether to stop. */
bool sg_progress_tell(sg_tune_state *state);

/* A notice, which ends in the runs done and the time left. */
void sg_progress_say(sg_tune_state *state, const char *format, ...) SG_PRINTF(2);

#endif
