/* Makes the runs that a tuning asks for, or takes them from the journal.
 *
 * Its first failure stays, as that of a stream does, and so does a stop. No run is made after it,
 * so callers go on as if the budget were spent, and the job reads the status in the end. */
#ifndef SG_RUNTIME_TUNE_QUEUE_H
#define SG_RUNTIME_TUNE_QUEUE_H

#include "runtime/tune/candidates.h"
#include "runtime/tune/journal.h"
#include "runtime/tune/progress.h"
#include "runtime/tune/runner.h"

/* It begins with the members up to `long_run` set, and the others zero. */
typedef struct {
    const sg_runner *runner;
    const char *command; /* as the user wrote it; NULL for a function */
    sg_journal *journal;
    sg_budget *budget;
    sg_tune_progress *progress;
    double timeout;  /* 0 for none */
    double long_run; /* a run of more flows than this gets more time in proportion */

    long regular_steps; /* its multiples must work, and others may miss the output times */
    sg_simulation **waiting;
    int waiting_count;
    sg_simulation *repeat;
    int failures;     /* of the latest runs in a row */
    sg_status status; /* SG_NEGATIVE after a stop */
    sg_error error;
} sg_queue;

void sg_queue_clear(sg_queue *queue);

static inline bool sg_queue_is_open(const sg_queue *queue) {
    return queue->status == SG_OK;
}

/* Unless the run was asked for before, or the budget has none left. */
void sg_queue_add(sg_queue *queue, const sg_tune_candidate *candidate, long steps, int case_number);

/* Takes a stored run that another tuning has paid for. */
static inline void sg_queue_adopt(sg_simulation *run) {
    run->is_used = true;
}

/* Makes the runs that wait, and those that fail a second time. */
void sg_queue_flush(sg_queue *queue);

/* NULL unless the run was asked for, and has been made. */
const sg_simulation *sg_queue_find(const sg_queue *queue, const sg_tune_candidate *candidate,
                                   long steps, int case_number);

/* The three together. */
const sg_simulation *sg_queue_run(sg_queue *queue, const sg_tune_candidate *candidate, long steps,
                                  int case_number);

/* Makes a successful run once more. The result lasts until the next, and is NULL if the queue is
 * closed. A check on resuming is not counted in --runs. */
const sg_simulation *sg_queue_repeat(sg_queue *queue, const sg_simulation *run, bool is_check);

/* Gives the failed runs of earlier calls another try, as checks. */
void sg_queue_retry_stored(sg_queue *queue, int last_case);

void sg_queue_save_notes(sg_queue *queue);

/* Closes the queue with a failure from elsewhere. Does nothing for SG_OK. */
void sg_queue_fail(sg_queue *queue, sg_status status, const sg_error *error);

/* Closes it with "the simulator ...", the command of this run and its standard error. */
void sg_queue_fault(sg_queue *queue, const sg_simulation *run, const char *format, ...)
    SG_PRINTF(3);

/* The same for a simulator that gave another number of values in the second run. */
void sg_queue_count_fault(sg_queue *queue, const sg_simulation *first, const sg_simulation *second);

#endif
