#include "runtime/tune/resume.h"

#include "base/memory.h"
#include "runtime/tune/errors.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Of the first run's error: a simulator that has changed by less is still the same to the fit. */
static const double harmless_change = 1e-5;

static void forget(sg_journal *journal, bool all) {
    for (int i = journal->count - 1; i >= 0; i--) {
        if (all || journal->runs[i]->values == NULL) {
            sg_journal_drop(journal, i);
        }
    }
    if (journal->count == 0) {
        sg_notes_forget_runs(&journal->notes);
    }
}

void sg_resume_forget_faulty(sg_journal *journal) {
    forget(journal, !journal->notes.is_checked);
}

/* The one that the preflight began with, whose noise is known; else the quickest. */
static const sg_simulation *run_to_repeat(const sg_journal *journal, int number) {
    for (int i = 0; i < journal->count && number == 1; i++) {
        const sg_simulation *run = journal->runs[i];
        if (run->values != NULL &&
            strcmp(sg_run_name(run->key).text, journal->notes.first_run.text) == 0) {
            return run;
        }
    }
    return sg_journal_quickest(journal, number);
}

static bool is_reproduced(const sg_notes *notes, const sg_simulation *stored,
                          const sg_simulation *fresh) {
    return fresh == NULL || sg_runs_agree(notes, stored, fresh) ||
           sg_simulation_distance(stored, fresh) <= harmless_change * notes->first_error;
}

/* The noise is known for one run only, so a run that differs is made again to learn its own. */
static bool is_unchanged(sg_queue *queue, const sg_simulation *stored) {
    const sg_notes *notes = &queue->journal->notes;
    const sg_simulation *fresh = sg_queue_repeat(queue, stored, true);
    if (is_reproduced(notes, stored, fresh) || fresh->values == NULL) {
        return is_reproduced(notes, stored, fresh);
    }
    sg_simulation earlier = {0};
    sg_simulation_take(&earlier, fresh->values, fresh->count);
    fresh = sg_queue_repeat(queue, stored, true);
    const double noise =
        fresh != NULL ? SG_LEAST_SIGNAL * sg_simulation_distance(&earlier, fresh) : 0;
    sg_free(earlier.values);
    return is_reproduced(notes, stored, fresh) ||
           (noise < notes->first_error && sg_simulation_distance(stored, fresh) <= noise);
}

static void refuse_changed(sg_queue *queue, int number, bool is_held_out) {
    const char *directory = queue->journal->directory;
    const sg_simulation *fresh = queue->repeat;
    sg_phrase files = {""};
    if (is_held_out) {
        snprintf(files.text, sizeof files.text, "/*-%d.json", number);
    }
    sg_queue_fault(queue, fresh,
                   "has changed: on a run of case %d that is kept in %.200s, it now %s. Restore "
                   "it, choose another folder with -o, or delete %.200s/runs%s to %s",
                   number, directory,
                   fresh->values != NULL ? "gives other numbers" : fresh->failure, directory,
                   files.text, is_held_out ? "run the held-out case anew" : "begin anew");
}

void sg_resume_check(sg_queue *queue, int fitted_cases, int held_out_cases) {
    sg_journal *journal = queue->journal;
    if (!journal->notes.is_checked || journal->count == 0) {
        forget(journal, false);
    }
    if (journal->count > 0) {
        sg_observer_notice(queue->progress->observer,
                           "Resuming %s with %d runs, of which one for each case is repeated.",
                           journal->directory, journal->count);
    }
    for (int number = 1; number <= fitted_cases + held_out_cases; number++) {
        const sg_simulation *stored = run_to_repeat(journal, number);
        if (stored == NULL || is_unchanged(queue, stored)) {
            continue;
        }
        if (journal->notes.is_checked) {
            refuse_changed(queue, number, number > fitted_cases);
        } else {
            forget(journal, true);
        }
    }
    sg_queue_retry_stored(queue, fitted_cases + held_out_cases);
}
