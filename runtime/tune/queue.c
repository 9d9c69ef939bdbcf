#include "runtime/tune/queue.h"

#include "base/memory.h"
#include "scheme/cost.h"

#include <math.h>
#include <string.h>

/* So many failures in a row may be the simulator's fault, and not the schemes'. */
enum { SUSPICIOUS_FAILURES = 3 };

static void drop_waiting(sg_queue *queue) {
    while (queue->waiting_count > 0) {
        sg_simulation_free(queue->waiting[--queue->waiting_count]);
    }
}

void sg_queue_clear(sg_queue *queue) {
    drop_waiting(queue);
    sg_free(queue->waiting);
    sg_simulation_free(queue->repeat);
}

void sg_queue_fail(sg_queue *queue, sg_status status, const sg_error *error) {
    if (status != SG_OK && sg_queue_is_open(queue)) {
        queue->status = status;
        queue->error = *error;
    }
}

void sg_queue_save_notes(sg_queue *queue) {
    sg_error error;
    sg_queue_fail(queue, sg_journal_save_notes(queue->journal, &error), &error);
}

static void describe_start(sg_text *text, const sg_queue *queue, const sg_simulation *run) {
    if (run->scheme.name != NULL) {
        sg_text_printf(text, "\nThe scheme was %.60s.", run->scheme.name);
    }
    if (queue->command == NULL) {
        sg_text_printf(text, "\nIt was given %d stages, %ld steps and case %d.",
                       run->scheme.table.stages, run->key.steps, run->key.case_number);
        return;
    }
    char *table = sg_runner_table_path(queue->runner, run);
    sg_text_printf(text, "\nIt was started%s as: %.250s %.250s %ld %d",
                   strpbrk(queue->command, "|<>;&$*~") != NULL ? ", without a shell," : "",
                   queue->command, table, run->key.steps, run->key.case_number);
    sg_free(table);
}

void sg_queue_fault(sg_queue *queue, const sg_simulation *run, const char *format, ...) {
    if (!sg_queue_is_open(queue)) {
        return;
    }
    sg_text text = {0};
    va_list values;
    va_start(values, format);
    sg_text_vprintf(&text, format, values);
    va_end(values);
    describe_start(&text, queue, run);
    if (run->said != NULL) {
        sg_text_printf(&text, "\nIts standard error:\n%s", run->said);
    }
    queue->status = SG_FAIL(&queue->error, SG_INVALID, "the simulator %s", text.bytes);
    sg_text_clear(&text);
}

void sg_queue_count_fault(sg_queue *queue, const sg_simulation *first,
                          const sg_simulation *second) {
    sg_queue_fault(queue, second,
                   "changed its number of values from %d to %d; it must always give as many, at "
                   "times that depend on neither STEPS nor TABLE%s",
                   first->count, second->count,
                   first->key.steps != second->key.steps
                       ? ". If it has N output times, give --multiple-of N"
                       : "");
}

static double timeout_of(const sg_queue *queue, const sg_scheme *scheme, long steps) {
    const double flows = sg_table_merged_exponentials(&scheme->table) * (double)steps;
    return queue->timeout * fmax(1, flows / queue->long_run);
}

static sg_simulation *enqueue(sg_queue *queue, const sg_scheme *scheme, sg_run_key key) {
    sg_simulation *run = sg_simulation_new(scheme, key);
    run->timeout = timeout_of(queue, scheme, key.steps);
    run->is_used = true;
    queue->waiting = sg_resize(queue->waiting, (size_t)queue->waiting_count + 1, sizeof(void *));
    queue->waiting[queue->waiting_count++] = run;
    return run;
}

void sg_queue_add(sg_queue *queue, const sg_tune_candidate *candidate, long steps,
                  int case_number) {
    const sg_run_key key = {candidate->key, steps, case_number};
    sg_simulation *stored = sg_journal_find(queue->journal, key);
    bool is_new = stored == NULL || !stored->is_used;
    for (int i = 0; i < queue->waiting_count; i++) {
        is_new = is_new && !sg_run_keys_equal(queue->waiting[i]->key, key);
    }
    if (!is_new || !sg_queue_is_open(queue) || !sg_budget_take(queue->budget)) {
        return;
    }
    if (stored == NULL) {
        enqueue(queue, &candidate->scheme, key);
        return;
    }
    stored->is_used = true;
    if (stored->values == NULL) {
        sg_budget_take_extra(queue->budget); /* its second try */
    }
}

/* Another number of values is a failure of the run. Returns the run that it differs from, if the
 * simulator is at fault: it has not been seen to give the right number on this case. */
static const sg_simulation *check_count(const sg_queue *queue, sg_simulation *run) {
    const sg_simulation *other = sg_journal_quickest(queue->journal, 0);
    if (run->values == NULL || other == NULL || other->count == run->count) {
        return NULL;
    }
    sg_free(run->values);
    run->values = NULL;
    sg_simulation_fail(run, SG_SIMULATION_FAILED, "gave %d values in place of %d", run->count,
                       other->count);
    const bool is_proven = queue->journal->notes.is_checked &&
                           sg_journal_quickest(queue->journal, run->key.case_number) != NULL;
    return !is_proven && run->key.steps % queue->regular_steps == 0 ? other : NULL;
}

/* A failure may be the machine's and not the scheme's, so it counts only when it comes twice. */
static sg_status arrive(sg_simulation *run, void *context, sg_error *error) {
    sg_queue *queue = context;
    sg_progress_note_run(queue->progress, run->seconds);
    const sg_simulation *stored = sg_journal_find(queue->journal, run->key);
    const bool is_repeat = stored != NULL && stored->values != NULL;
    const sg_simulation *differing = is_repeat ? NULL : check_count(queue, run);
    if (run->values == NULL && !run->is_retry &&
        (run->is_check || sg_budget_take_extra(queue->budget))) {
        sg_simulation *retry = enqueue(queue, &run->scheme, run->key);
        retry->is_retry = true;
        retry->is_check = run->is_check;
    } else if (is_repeat) {
        sg_simulation_free(queue->repeat);
        queue->repeat = run;
        return SG_OK;
    } else if (differing != NULL) {
        sg_queue_count_fault(queue, differing, run);
    } else if (run->end == SG_SIMULATION_TOO_LARGE && !queue->journal->notes.is_checked) {
        sg_queue_fault(queue, run, "%s", run->failure);
    } else {
        queue->failures = run->values == NULL && !run->is_check ? queue->failures + 1 : 0;
        run->is_used = !run->is_check;
        return sg_journal_add(queue->journal, run, error);
    }
    sg_simulation_free(run);
    return queue->status;
}

static bool is_stopped(void *context) {
    return sg_progress_tell(((sg_queue *)context)->progress);
}

static void make_runs(sg_queue *queue) {
    while (sg_queue_is_open(queue) && queue->waiting_count > 0) {
        sg_simulation **batch = queue->waiting;
        const int count = queue->waiting_count;
        queue->waiting = NULL;
        queue->waiting_count = 0;
        sg_error error;
        const sg_status status = sg_runner_run(
            queue->runner, batch, count, &(sg_run_handler){arrive, is_stopped, queue}, &error);
        sg_queue_fail(queue, status, &error);
        queue->progress->observer->is_stopped |= status == SG_NEGATIVE;
        sg_free(batch);
    }
    drop_waiting(queue);
}

const sg_simulation *sg_queue_repeat(sg_queue *queue, const sg_simulation *run, bool is_check) {
    if (!is_check && !sg_budget_take_extra(queue->budget)) {
        return NULL;
    }
    enqueue(queue, &run->scheme, run->key)->is_check = is_check;
    make_runs(queue);
    return sg_queue_is_open(queue) ? queue->repeat : NULL;
}

/* The failures of a simulator that has broken down must not stay with their schemes. */
static void check_breakdown(sg_queue *queue) {
    sg_journal *journal = queue->journal;
    const int failures = queue->failures;
    const sg_simulation *known =
        failures >= SUSPICIOUS_FAILURES ? sg_journal_quickest(journal, 1) : NULL;
    if (known == NULL) {
        return;
    }
    queue->failures = 0;
    const sg_simulation *again = sg_queue_repeat(queue, known, false);
    if (again == NULL || again->values != NULL) {
        return;
    }
    sg_queue_fault(queue, again, "has broken down: on a run that it has made before, it now %s%s",
                   again->failure,
                   journal->directory != NULL ? ". Once it works again, the same command resumes"
                                              : "");
    for (int i = 0; i < failures; i++) {
        sg_journal_discard(journal, journal->count - 1 - i);
    }
}

void sg_queue_flush(sg_queue *queue) {
    make_runs(queue);
    check_breakdown(queue);
}

const sg_simulation *sg_queue_find(const sg_queue *queue, const sg_tune_candidate *candidate,
                                   long steps, int case_number) {
    const sg_simulation *run =
        sg_journal_find(queue->journal, (sg_run_key){candidate->key, steps, case_number});
    return run != NULL && run->is_used ? run : NULL;
}

const sg_simulation *sg_queue_run(sg_queue *queue, const sg_tune_candidate *candidate, long steps,
                                  int case_number) {
    sg_queue_add(queue, candidate, steps, case_number);
    sg_queue_flush(queue);
    return sg_queue_find(queue, candidate, steps, case_number);
}

/* To wait out the same --timeout again is too dear for a scheme that is merely dropped. */
static bool is_hopeless(const sg_queue *queue, const sg_simulation *run) {
    const double timeout = timeout_of(queue, &run->scheme, run->key.steps);
    return run->end == SG_SIMULATION_TIMED_OUT && timeout > 0 && timeout <= run->timeout &&
           sg_notes_origin(&queue->journal->notes, NULL, run->key.table).kind != SG_EXTERNAL;
}

void sg_queue_retry_stored(sg_queue *queue, int last_case) {
    for (int i = 0; i < queue->journal->count; i++) {
        const sg_simulation *run = queue->journal->runs[i];
        if (run->values == NULL && run->key.case_number <= last_case && !is_hopeless(queue, run)) {
            sg_simulation *retry = enqueue(queue, &run->scheme, run->key);
            retry->is_retry = retry->is_check = true;
        }
    }
    make_runs(queue);
}
