/* What a tuning keeps: a file for each run in DIR/runs/, and its notes in DIR/tuning.json. */
#ifndef SG_RUNTIME_TUNE_JOURNAL_H
#define SG_RUNTIME_TUNE_JOURNAL_H

#include "runtime/observer.h"
#include "runtime/tune/simulation.h"

typedef struct {
    char *directory; /* NULL where nothing is written */
    char *folder;    /* of the runs */
    int lock;
    json_t *notes;
    sg_simulation **runs;
    int count;
} sg_journal;

/* Becomes the one writer of a folder, which is created if need be. Refuses runs whose TABLE had
 * other columns than the frame's. Close the journal whatever the outcome. */
sg_status sg_journal_open(sg_journal *journal, const char *directory, sg_frame frame,
                          bool is_complex, sg_observer *observer, sg_error *error);
void sg_journal_close(sg_journal *journal);

/* NULL if there is none. */
const sg_simulation *sg_journal_find(const sg_journal *journal, sg_run_key key);

/* Takes over the run, whatever the outcome. It replaces one with the same key. */
sg_status sg_journal_add(sg_journal *journal, sg_simulation *run, sg_error *error);

/* Deletes a run, and moves the last into its place. */
void sg_journal_drop(sg_journal *journal, int index);

/* The object that the notes hold under this name. It is made if need be. */
json_t *sg_journal_section(json_t *notes, const char *name);

/* Writes DIR/NAME.json, if there is a folder. */
sg_status sg_journal_write(const sg_journal *journal, const char *name, const json_t *value,
                           sg_error *error);
sg_status sg_journal_save_notes(const sg_journal *journal, sg_error *error);

#endif
