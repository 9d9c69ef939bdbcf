#include "runtime/tune/queue.h"

#include "base/memory.h"
#include "jobs/tune/pace.h"

#include <string.h>

enum { NO_LIMIT = 1 << 24 };

/* So many failures in a row may be the simulator's fault, and not the schemes'. */
enum { SUSPICIOUS_FAILURES = 3 };

static int runs_left(const sg_lab *lab) {
    const int used = FLINT_MAX(lab->spent, lab->started - lab->checks);
    const int limit = lab->request->runs;
    return limit > 0 ? limit - used - lab->order_count - lab->under_way : NO_LIMIT;
}

int sg_orders_left(const sg_lab *lab) {
    return runs_left(lab) - lab->reserved;
}

static sg_simulation *add_order(sg_lab *lab, const sg_scheme *scheme, sg_run_key key) {
    sg_simulation *run = sg_simulation_new(scheme, key);
    run->timeout = sg_lab_timeout(lab, &scheme->table, key.steps);
    lab->orders = sg_resize(lab->orders, (size_t)lab->order_count + 1, sizeof(void *));
    lab->orders[lab->order_count++] = run;
    return run;
}

void sg_order_run(sg_lab *lab, const sg_entrant *entrant, long steps, int case_number) {
    const sg_run_key key = {entrant->key, steps, case_number};
    bool is_new = sg_journal_find(&lab->journal, key) == NULL;
    for (int i = 0; i < lab->order_count; i++) {
        is_new = is_new && !sg_run_keys_equal(lab->orders[i]->key, key);
    }
    if (is_new && runs_left(lab) > 0) {
        add_order(lab, &entrant->scheme, key);
    }
}

static void describe_start(sg_text *text, const sg_lab *lab, const sg_simulation *run) {
    for (int i = 0; i < lab->entrants.count; i++) {
        const sg_entrant *entrant = lab->entrants.items[i];
        if (entrant->key == run->key.table && entrant->role == SG_STRANGER &&
            entrant->scheme.name != NULL) {
            sg_text_printf(text, "\nThe scheme was %.60s.", entrant->scheme.name);
        }
    }
    if (lab->runner->simulate != NULL) {
        sg_text_printf(text, "\nIt was given %d stages, %ld steps and case %d.",
                       run->scheme.table.stages, run->key.steps, run->key.case_number);
        return;
    }
    const char *command = lab->request->command;
    char *table = sg_runner_table_path(lab->runner, run);
    sg_text_printf(text, "\nIt was started%s as: %.250s %.250s %ld %d",
                   strpbrk(command, "|<>;&$*~") != NULL ? ", without a shell," : "", command, table,
                   run->key.steps, run->key.case_number);
    sg_free(table);
}

sg_status sg_blame(const sg_lab *lab, const sg_simulation *run, sg_error *error, const char *format,
                   ...) {
    sg_text text = {0};
    va_list values;
    va_start(values, format);
    sg_text_vprintf(&text, format, values);
    va_end(values);
    describe_start(&text, lab, run);
    if (run->said != NULL) {
        sg_text_printf(&text, "\nIts standard error:\n%s", run->said);
    }
    sg_error_set(error, "the simulator %s", text.bytes);
    sg_text_clear(&text);
    return SG_INVALID;
}

sg_status sg_blame_count(const sg_lab *lab, const sg_simulation *first, const sg_simulation *second,
                         sg_error *error) {
    return sg_blame(lab, second, error,
                    "changed its number of values from %d to %d; it must always give as many, at "
                    "times that depend on neither STEPS nor TABLE",
                    first->count, second->count);
}

/* With any others, the simulator's output times may not fall on steps. */
static bool are_usual_steps(const sg_lab *lab, long steps) {
    return steps % lab->request->steps[0] == 0 || steps % sg_most_steps(lab->request) == 0;
}

/* Another number of values is a failure of the run. Returns the run that it differs from, if the
 * simulator is at fault: it has not been seen to give the right number on this case. */
static const sg_simulation *check_count(const sg_lab *lab, sg_simulation *run) {
    const sg_simulation *other = sg_quickest_run(lab, 0);
    if (run->values == NULL || other == NULL || other->count == run->count) {
        return NULL;
    }
    sg_free(run->values);
    run->values = NULL;
    sg_simulation_fail(run, SG_SIMULATION_FAILED, "gave %d values in place of %d", run->count,
                       other->count);
    const bool is_proven =
        sg_lab_is_vetted(lab) && sg_quickest_run(lab, run->key.case_number) != NULL;
    return !is_proven && are_usual_steps(lab, run->key.steps) ? other : NULL;
}

static sg_status keep(sg_lab *lab, sg_simulation *run, sg_error *error) {
    lab->failures = run->values == NULL && !run->is_check ? lab->failures + 1 : 0;
    SG_TRY(sg_journal_add(&lab->journal, run, error));
    return sg_journal_save_notes(&lab->journal, error);
}

/* A failure may be the machine's and not the scheme's, so it counts only when it comes twice. */
static sg_status arrive(sg_simulation *run, void *context, sg_error *error) {
    sg_lab *lab = context;
    lab->under_way--;
    lab->started++;
    lab->checks += run->is_check;
    lab->spent += !run->is_check;
    json_object_set_new(sg_journal_section(lab->journal.notes, "spent"), lab->purpose,
                        json_integer(lab->spent));
    sg_pace_note_run(lab, run);
    const sg_simulation *stored = sg_journal_find(&lab->journal, run->key);
    const bool is_repeat = stored != NULL && stored->values != NULL;
    const sg_simulation *differing = is_repeat ? NULL : check_count(lab, run);
    sg_status status = SG_OK;
    if (run->values == NULL && !run->is_retry && (run->is_check || runs_left(lab) > 0)) {
        sg_simulation *retry = add_order(lab, &run->scheme, run->key);
        retry->is_retry = true;
        retry->is_check = run->is_check;
    } else if (is_repeat) {
        sg_simulation_free(lab->repeat);
        lab->repeat = run;
        return SG_OK;
    } else if (differing != NULL) {
        status = sg_blame_count(lab, differing, run, error);
    } else if (run->end == SG_SIMULATION_TOO_LARGE && !sg_lab_is_vetted(lab)) {
        status = sg_blame(lab, run, error, "%s", run->failure);
    } else {
        return keep(lab, run, error);
    }
    sg_simulation_free(run);
    return status;
}

static bool is_stopped(void *context) {
    return sg_pace_tell(context);
}

static sg_status make_runs(sg_lab *lab, sg_error *error) {
    sg_status status = SG_OK;
    while (status == SG_OK && lab->order_count > 0) {
        sg_simulation **batch = lab->orders;
        lab->under_way = lab->order_count;
        lab->orders = NULL;
        lab->order_count = 0;
        status = sg_runner_run(lab->runner, batch, lab->under_way,
                               &(sg_recipient){arrive, is_stopped, lab}, error);
        sg_free(batch);
    }
    lab->observer->is_stopped |= status == SG_NEGATIVE;
    return status;
}

const sg_simulation *sg_quickest_run(const sg_lab *lab, int case_number) {
    const sg_simulation *quickest = NULL;
    for (int i = 0; i < lab->journal.count; i++) {
        const sg_simulation *run = lab->journal.runs[i];
        if (run->values != NULL && (case_number == 0 || run->key.case_number == case_number) &&
            (quickest == NULL || run->seconds < quickest->seconds)) {
            quickest = run;
        }
    }
    return quickest;
}

/* The failures of a simulator that has broken down must not stay with their schemes. */
static sg_status check_health(sg_lab *lab, sg_error *error) {
    const sg_simulation *known = sg_quickest_run(lab, 1);
    if (lab->failures < SUSPICIOUS_FAILURES || known == NULL || runs_left(lab) <= 0) {
        return SG_OK;
    }
    const int failures = lab->failures;
    lab->failures = 0;
    SG_TRY(sg_orders_repeat(lab, known, false, error));
    if (lab->repeat->values != NULL) {
        return SG_OK;
    }
    for (int i = 0; i < failures; i++) {
        sg_journal_drop(&lab->journal, lab->journal.count - 1);
    }
    return sg_blame(
        lab, lab->repeat, error, "has broken down: on a run that it has made before, it now %s%s",
        lab->repeat->failure,
        lab->journal.directory != NULL ? ". Once it works again, the same command resumes" : "");
}

sg_status sg_orders_fill(sg_lab *lab, sg_error *error) {
    SG_TRY(make_runs(lab, error));
    return check_health(lab, error);
}

sg_status sg_orders_fill_one(const sg_simulation **run, sg_lab *lab, const sg_entrant *entrant,
                             long steps, int case_number, sg_error *error) {
    sg_order_run(lab, entrant, steps, case_number);
    SG_TRY(sg_orders_fill(lab, error));
    *run = sg_lab_find(lab, entrant, steps, case_number);
    return SG_OK;
}

sg_status sg_orders_repeat(sg_lab *lab, const sg_simulation *run, bool is_check, sg_error *error) {
    add_order(lab, &run->scheme, run->key)->is_check = is_check;
    return make_runs(lab, error);
}

/* To wait out --timeout again is too dear for a scheme that is merely dropped. */
static bool is_worth_retrying(const sg_lab *lab, const sg_simulation *run) {
    bool is_own = false;
    for (int i = 0; i < lab->entrants.count; i++) {
        const sg_entrant *entrant = lab->entrants.items[i];
        is_own |= entrant->key == run->key.table && entrant->role != SG_STRANGER;
    }
    return run->key.case_number <= lab->cases + 1 &&
           !(run->end == SG_SIMULATION_TIMED_OUT && is_own && run->key.case_number <= lab->cases);
}

sg_status sg_orders_retry_stored(sg_lab *lab, sg_error *error) {
    for (int i = 0; i < lab->journal.count; i++) {
        const sg_simulation *run = lab->journal.runs[i];
        if (run->values == NULL && is_worth_retrying(lab, run)) {
            sg_simulation *retry = add_order(lab, &run->scheme, run->key);
            retry->is_retry = retry->is_check = true;
        }
    }
    return make_runs(lab, error);
}
