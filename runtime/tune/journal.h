/* What a tuning keeps: a file for each run in DIR/runs/, and its notes in DIR/tuning.json. */
#ifndef SG_RUNTIME_TUNE_JOURNAL_H
#define SG_RUNTIME_TUNE_JOURNAL_H

#include "runtime/observer.h"
#include "runtime/tune/notes.h"
#include "runtime/tune/simulation.h"

typedef struct {
    char *directory; /* NULL where nothing is written */
    char *folder;    /* of the runs */
    int lock;
    sg_notes notes;
    sg_simulation **runs;
    int count;
} sg_journal;

/* Becomes the one writer of a folder, which is created if need be. Refuses runs whose TABLE had
 * another form. Close the journal whatever the outcome. */
sg_status sg_journal_open(sg_journal *journal, const char *directory, sg_table_form form,
                          sg_observer *observer, sg_error *error);
void sg_journal_close(sg_journal *journal);

/* NULL if there is none. */
sg_simulation *sg_journal_find(const sg_journal *journal, sg_run_key key);

/* Of those that have succeeded on this case, or on any if it is 0; NULL if none has. */
const sg_simulation *sg_journal_quickest(const sg_journal *journal, int case_number);

/* Takes over the run, whatever the outcome. It replaces one with the same key. */
sg_status sg_journal_add(sg_journal *journal, sg_simulation *run, sg_error *error);

/* Deletes a run, and moves the last into its place. */
void sg_journal_drop(sg_journal *journal, int index);

/* Deletes a run's file alone, so that the next call makes it anew. */
void sg_journal_discard(const sg_journal *journal, int index);

/* Writes DIR/NAME.json, if there is a folder. */
sg_status sg_journal_write(const sg_journal *journal, const char *name, const json_t *value,
                           sg_error *error);
sg_status sg_journal_save_notes(const sg_journal *journal, sg_error *error);

#endif
