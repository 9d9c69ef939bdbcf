/* Makes a batch of runs, by calling a function or by starting several programs at once. */
#include "runtime/tune/runner.h"

#include "base/clock.h"
#include "base/file.h"
#include "base/memory.h"
#include "base/process.h"

#include <inttypes.h>
#include <signal.h>
#include <string.h>

static const double seconds_between_looks = 0.05;

enum { QUOTED_BYTES = 900 };

static sg_status stop(sg_error *error) {
    return SG_FAIL(error, SG_NEGATIVE, "stopped");
}

static sg_status deliver(sg_simulation **run, const sg_run_handler *handler, sg_error *error) {
    sg_simulation *ended = *run;
    *run = NULL;
    return handler->arrive(ended, handler->context, error);
}

static sg_status call_one(double *values, const sg_runner *runner, sg_simulation **place,
                          const sg_run_handler *handler, sg_error *error) {
    sg_simulation *run = *place;
    if (handler->is_stopped(handler->context)) {
        return stop(error);
    }
    const double began = sg_seconds();
    const long count = runner->simulate(values, &run->scheme, run->key.steps, run->key.case_number,
                                        runner->context);
    run->seconds = sg_seconds() - began;
    if (count == SPLITGEN_RUN_STOP) {
        return stop(error);
    }
    if (count < 0) {
        sg_simulation_fail(run, SG_SIMULATION_FAILED, "reported a failure");
    } else {
        sg_simulation_take(run, values, count);
    }
    return deliver(place, handler, error);
}

static sg_status call_all(const sg_runner *runner, sg_simulation **runs, int count,
                          const sg_run_handler *handler, sg_error *error) {
    double *values = SG_NEW(double, SG_MOST_VALUES);
    sg_status status = SG_OK;
    for (int i = 0; i < count && status == SG_OK; i++) {
        status = call_one(values, runner, &runs[i], handler, error);
    }
    sg_free(values);
    return status;
}

char *sg_runner_table_path(const sg_runner *runner, const sg_simulation *run) {
    return sg_format("%s/%016" PRIx64 ".txt", runner->folder, run->key.table);
}

static sg_status start(sg_process *process, const sg_runner *runner, const sg_simulation *run,
                       sg_error *error) {
    const int count = runner->command.count;
    char **words = SG_NEW(char *, count + 4);
    memcpy(words, runner->command.words, (size_t)count * sizeof *words);
    const bool has_table = runner->folder != NULL;
    words[count + has_table] = sg_format("%ld", run->key.steps);
    sg_text table = {0};
    sg_status status = SG_OK;
    if (has_table) {
        words[count] = sg_runner_table_path(runner, run);
        words[count + 2] = sg_format("%d", run->key.case_number);
        sg_scheme_format_columns(&table, &run->scheme, runner->form);
        status = sg_file_write_scratch(words[count], &table, error);
    }
    if (status == SG_OK) {
        status = sg_process_start(process, words, SG_MOST_OUTPUT_BYTES, error);
    }
    sg_text_clear(&table);
    for (int i = count; words[i] != NULL; i++) {
        sg_free(words[i]);
    }
    sg_free(words);
    return status;
}

/* The cause of a failure comes last, as a rule. */
static char *end_of_errors(const sg_text *errors) {
    const char *text = sg_text_string(errors);
    size_t end = errors->length;
    while (end > 0 && (unsigned char)text[end - 1] <= ' ') {
        end--;
    }
    const size_t first = end > QUOTED_BYTES ? end - QUOTED_BYTES : 0;
    return end > 0 ? sg_format("%s%.*s", first > 0 ? "..." : "", (int)(end - first), text + first)
                   : NULL;
}

/* As by a user, a batch system, or a machine that is out of memory. */
static bool is_from_outside(int signal) {
    return signal == SIGKILL || signal == SIGTERM || signal == SIGINT || signal == SIGHUP;
}

static void conclude(sg_simulation *run, sg_process *process, double began) {
    const bool is_late = process->is_running;
    run->seconds = sg_seconds() - began;
    sg_process_end(process);
    if (process->output.is_cut) {
        sg_simulation_fail(run, SG_SIMULATION_TOO_LARGE,
                           "printed more than the limit of %d MB; a sample of its numbers will do",
                           SG_MOST_OUTPUT_BYTES >> 20);
    } else if (is_late) {
        sg_simulation_fail(run, SG_SIMULATION_TIMED_OUT, "was ended after %.3g s, by --timeout",
                           run->timeout);
    } else if (process->exit_status != 0) {
        sg_text end = {0};
        sg_process_describe_end(&end, process);
        sg_simulation_fail(
            run, is_from_outside(process->signal) ? SG_SIMULATION_KILLED : SG_SIMULATION_FAILED,
            "%s", end.bytes);
        sg_text_clear(&end);
    } else {
        sg_simulation_read(run, &process->output.text);
    }
    run->said = end_of_errors(&process->errors.text);
    sg_process_clear(process);
}

/* The programs that are under way, one a slot. */
typedef struct {
    const sg_runner *runner;
    sg_process processes[SG_MOST_JOBS];
    sg_simulation **runs[SG_MOST_JOBS]; /* NULL where a slot is free */
    double began[SG_MOST_JOBS];
    int busy;
} slots;

static sg_status occupy(slots *state, sg_simulation **run, sg_error *error) {
    int slot = 0;
    while (state->runs[slot] != NULL) {
        slot++;
    }
    SG_TRY(start(&state->processes[slot], state->runner, *run, error));
    state->runs[slot] = run;
    state->began[slot] = sg_seconds();
    state->busy++;
    return SG_OK;
}

/* A slot whose program has ended, or has to; else -1. */
static int await(slots *state) {
    int slot = sg_process_wait(state->processes, state->runner->jobs, seconds_between_looks);
    for (int i = 0; slot < 0 && i < state->runner->jobs; i++) {
        const double timeout = state->runs[i] != NULL ? (*state->runs[i])->timeout : 0;
        if (state->processes[i].output.is_cut ||
            (timeout > 0 && sg_seconds() - state->began[i] > timeout)) {
            slot = i;
        }
    }
    return slot;
}

static sg_status start_all(slots *state, sg_simulation **runs, int count,
                           const sg_run_handler *handler, sg_error *error) {
    for (int next = 0; next < count || state->busy > 0;) {
        if (handler->is_stopped(handler->context)) {
            return stop(error);
        }
        if (next < count && state->busy < state->runner->jobs) {
            SG_TRY(occupy(state, &runs[next++], error));
            continue;
        }
        const int slot = await(state);
        if (slot >= 0) {
            sg_simulation **run = state->runs[slot];
            state->runs[slot] = NULL;
            state->busy--;
            conclude(*run, &state->processes[slot], state->began[slot]);
            SG_TRY(deliver(run, handler, error));
        }
    }
    return SG_OK;
}

sg_status sg_runner_run(const sg_runner *runner, sg_simulation **runs, int count,
                        const sg_run_handler *handler, sg_error *error) {
    slots state = {.runner = runner};
    const sg_status status = runner->simulate != NULL
                                 ? call_all(runner, runs, count, handler, error)
                                 : start_all(&state, runs, count, handler, error);
    for (int slot = 0; slot < runner->jobs; slot++) {
        sg_process_clear(&state.processes[slot]);
    }
    for (int i = 0; i < count; i++) {
        sg_simulation_free(runs[i]);
    }
    return status;
}
