/* Makes the runs that a tuning asks for, within --runs, and reports the time that is left. */
#include "runtime/tune/queue.h"

#include "base/clock.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>

/* A log file, which has no line that is redrawn, hears at least so often that runs arrive. */
static const double seconds_between_notices = 30;

/* The held-out case, and half and twice the step; its reference is a long run. */
enum { VALIDATION_RUNS = 7, REFERENCE_WORK = 10 };

static void update_progress(sg_tune_state *state) {
    const sg_tune_timing *timing = &state->timing;
    const double work = (double)state->cost * (double)sg_most_steps(state->settings);
    const double each = timing->run_seconds * work / timing->run_work;
    const double search =
        timing->searches_done > 0 ? timing->search_seconds / timing->searches_done : 0.5;
    const double runs = timing->runs + (timing->runs >= VALIDATION_RUNS ? REFERENCE_WORK : 0);
    splitgen_progress *progress = &state->observer->progress;
    progress->starts = state->starts;
    progress->runs = state->started;
    progress->runs_expected = state->started + timing->runs;
    progress->seconds_left = each * ceil(runs / state->runner->jobs) + search * timing->searches;
}

void sg_progress_expect(sg_tune_state *state, int runs, double searches) {
    const int left = state->settings->runs > 0 ? state->settings->runs - state->spent : INT_MAX;
    state->timing.runs = runs + VALIDATION_RUNS < left ? runs + VALIDATION_RUNS : left;
    state->timing.searches = searches;
}

void sg_progress_note_search(sg_tune_state *state, double seconds, double searches) {
    state->timing.search_seconds += seconds;
    state->timing.searches_done += searches;
    state->timing.searches = fmax(0, state->timing.searches - searches);
}

bool sg_progress_tell(sg_tune_state *state) {
    update_progress(state);
    return sg_observer_tell(state->observer, SPLITGEN_TUNING);
}

void sg_progress_say(sg_tune_state *state, const char *format, ...) {
    sg_text text = {0};
    va_list values;
    va_start(values, format);
    sg_text_vprintf(&text, format, values);
    va_end(values);
    update_progress(state);
    const splitgen_progress *progress = &state->observer->progress;
    sg_observer_notice(state->observer, "%s; %lld of about %lld runs done, %s left.", text.bytes,
                       progress->runs, progress->runs_expected,
                       sg_duration(progress->seconds_left).text);
    state->timing.spoke_at = sg_seconds();
    sg_text_clear(&text);
}

static void note_run(sg_tune_state *state, const sg_simulation *run) {
    sg_tune_timing *timing = &state->timing;
    timing->runs -= timing->runs > 0;
    timing->run_seconds += run->seconds;
    timing->run_work += sg_state_cost_of(state, &run->scheme.table) * (double)run->key.steps;
    if (sg_seconds() - fmax(timing->spoke_at, state->observer->began) > seconds_between_notices) {
        sg_progress_say(state, "Running the simulator");
    }
}

enum { NO_LIMIT = 1 << 24 };

/* So many failures in a row may be the simulator's fault, and not the schemes'. */
enum { SUSPICIOUS_FAILURES = 3 };

static int runs_left(const sg_tune_state *state) {
    const int used = FLINT_MAX(state->spent, state->started - state->checks);
    const int limit = state->settings->runs;
    return limit > 0 ? limit - used - state->queued - state->under_way : NO_LIMIT;
}

int sg_budget_left(const sg_tune_state *state) {
    return runs_left(state) - state->reserved;
}

static sg_simulation *enqueue(sg_tune_state *state, const sg_scheme *scheme, sg_run_key key) {
    sg_simulation *run = sg_simulation_new(scheme, key);
    run->timeout = sg_state_timeout(state, &scheme->table, key.steps);
    state->queue = sg_resize(state->queue, (size_t)state->queued + 1, sizeof(void *));
    state->queue[state->queued++] = run;
    return run;
}

void sg_queue_add(sg_tune_state *state, const sg_tune_candidate *candidate, long steps,
                  int case_number) {
    const sg_run_key key = {candidate->key, steps, case_number};
    bool is_new = sg_journal_find(&state->journal, key) == NULL;
    for (int i = 0; i < state->queued; i++) {
        is_new = is_new && !sg_run_keys_equal(state->queue[i]->key, key);
    }
    if (is_new && runs_left(state) > 0) {
        enqueue(state, &candidate->scheme, key);
    }
}

static void describe_start(sg_text *text, const sg_tune_state *state, const sg_simulation *run) {
    const sg_tune_candidate *candidate = sg_state_candidate(state, run->key.table);
    if (candidate->kind == SG_EXTERNAL && candidate->scheme.name != NULL) {
        sg_text_printf(text, "\nThe scheme was %.60s.", candidate->scheme.name);
    }
    if (state->runner->simulate != NULL) {
        sg_text_printf(text, "\nIt was given %d stages, %ld steps and case %d.",
                       run->scheme.table.stages, run->key.steps, run->key.case_number);
        return;
    }
    const char *command = state->settings->command;
    char *table = sg_runner_table_path(state->runner, run);
    sg_text_printf(text, "\nIt was started%s as: %.250s %.250s %ld %d",
                   strpbrk(command, "|<>;&$*~") != NULL ? ", without a shell," : "", command, table,
                   run->key.steps, run->key.case_number);
    sg_free(table);
}

sg_status sg_run_fault(const sg_tune_state *state, const sg_simulation *run, sg_error *error,
                       const char *format, ...) {
    sg_text text = {0};
    va_list values;
    va_start(values, format);
    sg_text_vprintf(&text, format, values);
    va_end(values);
    describe_start(&text, state, run);
    if (run->said != NULL) {
        sg_text_printf(&text, "\nIts standard error:\n%s", run->said);
    }
    sg_error_set(error, "the simulator %s", text.bytes);
    sg_text_clear(&text);
    return SG_INVALID;
}

sg_status sg_run_count_fault(const sg_tune_state *state, const sg_simulation *first,
                             const sg_simulation *second, sg_error *error) {
    return sg_run_fault(
        state, second, error,
        "changed its number of values from %d to %d; it must always give as many, at "
        "times that depend on neither STEPS nor TABLE",
        first->count, second->count);
}

/* With any others, the simulator's output times may not fall on steps. */
static bool are_usual_steps(const sg_tune_state *state, long steps) {
    return steps % state->settings->steps[0] == 0 || steps % sg_most_steps(state->settings) == 0;
}

/* Another number of values is a failure of the run. Returns the run that it differs from, if the
 * simulator is at fault: it has not been seen to give the right number on this case. */
static const sg_simulation *check_count(const sg_tune_state *state, sg_simulation *run) {
    const sg_simulation *other = sg_quickest_run(state, 0);
    if (run->values == NULL || other == NULL || other->count == run->count) {
        return NULL;
    }
    sg_free(run->values);
    run->values = NULL;
    sg_simulation_fail(run, SG_SIMULATION_FAILED, "gave %d values in place of %d", run->count,
                       other->count);
    const bool is_proven =
        sg_state_is_checked(state) && sg_quickest_run(state, run->key.case_number) != NULL;
    return !is_proven && are_usual_steps(state, run->key.steps) ? other : NULL;
}

static sg_status keep(sg_tune_state *state, sg_simulation *run, sg_error *error) {
    state->failures = run->values == NULL && !run->is_check ? state->failures + 1 : 0;
    SG_TRY(sg_journal_add(&state->journal, run, error));
    return sg_journal_save_notes(&state->journal, error);
}

/* A failure may be the machine's and not the scheme's, so it counts only when it comes twice. */
static sg_status arrive(sg_simulation *run, void *context, sg_error *error) {
    sg_tune_state *state = context;
    state->under_way--;
    state->started++;
    state->checks += run->is_check;
    state->spent += !run->is_check;
    json_object_set_new(sg_journal_section(state->journal.notes, "spent"), state->purpose,
                        json_integer(state->spent));
    note_run(state, run);
    const sg_simulation *stored = sg_journal_find(&state->journal, run->key);
    const bool is_repeat = stored != NULL && stored->values != NULL;
    const sg_simulation *differing = is_repeat ? NULL : check_count(state, run);
    sg_status status = SG_OK;
    if (run->values == NULL && !run->is_retry && (run->is_check || runs_left(state) > 0)) {
        sg_simulation *retry = enqueue(state, &run->scheme, run->key);
        retry->is_retry = true;
        retry->is_check = run->is_check;
    } else if (is_repeat) {
        sg_simulation_free(state->repeat);
        state->repeat = run;
        return SG_OK;
    } else if (differing != NULL) {
        status = sg_run_count_fault(state, differing, run, error);
    } else if (run->end == SG_SIMULATION_TOO_LARGE && !sg_state_is_checked(state)) {
        status = sg_run_fault(state, run, error, "%s", run->failure);
    } else {
        return keep(state, run, error);
    }
    sg_simulation_free(run);
    return status;
}

static bool is_stopped(void *context) {
    return sg_progress_tell(context);
}

static sg_status make_runs(sg_tune_state *state, sg_error *error) {
    sg_status status = SG_OK;
    while (status == SG_OK && state->queued > 0) {
        sg_simulation **batch = state->queue;
        state->under_way = state->queued;
        state->queue = NULL;
        state->queued = 0;
        status = sg_runner_run(state->runner, batch, state->under_way,
                               &(sg_run_handler){arrive, is_stopped, state}, error);
        sg_free(batch);
    }
    state->observer->is_stopped |= status == SG_NEGATIVE;
    return status;
}

const sg_simulation *sg_quickest_run(const sg_tune_state *state, int case_number) {
    const sg_simulation *quickest = NULL;
    for (int i = 0; i < state->journal.count; i++) {
        const sg_simulation *run = state->journal.runs[i];
        if (run->values != NULL && (case_number == 0 || run->key.case_number == case_number) &&
            (quickest == NULL || run->seconds < quickest->seconds)) {
            quickest = run;
        }
    }
    return quickest;
}

/* The failures of a simulator that has broken down must not stay with their schemes. */
static sg_status check_breakdown(sg_tune_state *state, sg_error *error) {
    const sg_simulation *known = sg_quickest_run(state, 1);
    if (state->failures < SUSPICIOUS_FAILURES || known == NULL || runs_left(state) <= 0) {
        return SG_OK;
    }
    const int failures = state->failures;
    state->failures = 0;
    SG_TRY(sg_queue_repeat(state, known, false, error));
    if (state->repeat->values != NULL) {
        return SG_OK;
    }
    for (int i = 0; i < failures; i++) {
        sg_journal_drop(&state->journal, state->journal.count - 1);
    }
    return sg_run_fault(
        state, state->repeat, error,
        "has broken down: on a run that it has made before, it now %s%s", state->repeat->failure,
        state->journal.directory != NULL ? ". Once it works again, the same command resumes" : "");
}

sg_status sg_queue_run(sg_tune_state *state, sg_error *error) {
    SG_TRY(make_runs(state, error));
    return check_breakdown(state, error);
}

sg_status sg_queue_run_one(const sg_simulation **run, sg_tune_state *state,
                           const sg_tune_candidate *candidate, long steps, int case_number,
                           sg_error *error) {
    sg_queue_add(state, candidate, steps, case_number);
    SG_TRY(sg_queue_run(state, error));
    *run = sg_state_find(state, candidate, steps, case_number);
    return SG_OK;
}

sg_status sg_queue_repeat(sg_tune_state *state, const sg_simulation *run, bool is_check,
                          sg_error *error) {
    enqueue(state, &run->scheme, run->key)->is_check = is_check;
    return make_runs(state, error);
}

/* To wait out the same --timeout again is too dear for a scheme that is merely dropped. */
static bool is_worth_retrying(const sg_tune_state *state, const sg_simulation *run) {
    const double timeout = sg_state_timeout(state, &run->scheme.table, run->key.steps);
    const bool is_hopeless = run->end == SG_SIMULATION_TIMED_OUT && timeout > 0 &&
                             timeout <= run->timeout &&
                             sg_state_candidate(state, run->key.table)->kind != SG_EXTERNAL;
    return run->key.case_number <= state->cases ? !is_hopeless
                                                : run->key.case_number == state->cases + 1;
}

sg_status sg_queue_retry_stored(sg_tune_state *state, sg_error *error) {
    for (int i = 0; i < state->journal.count; i++) {
        const sg_simulation *run = state->journal.runs[i];
        if (run->values == NULL && is_worth_retrying(state, run)) {
            sg_simulation *retry = enqueue(state, &run->scheme, run->key);
            retry->is_retry = retry->is_check = true;
        }
    }
    return make_runs(state, error);
}
