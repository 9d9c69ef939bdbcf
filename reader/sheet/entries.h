/* Sorts the cells of a sheet by the coefficient that each one gives, and makes a draft of each
 * table. */
#ifndef SG_READER_SHEET_ENTRIES_H
#define SG_READER_SHEET_ENTRIES_H

#include "reader/draft.h"
#include "reader/name.h"
#include "reader/sheet/sheet.h"

/* By index, which may start at 0 or at 1. */
typedef struct {
    sg_cell *cells[SG_MAX_COEFFICIENTS + 1];
    int empty_lines[SG_MAX_COEFFICIENTS + 1]; /* where a cell was left empty */
    int end;                                  /* past the highest index; 0 if there are none */
} sg_entry_row;

/* Begins with the drafts and the sheet set, and all else zero. */
typedef struct {
    sg_drafts *drafts;
    sg_sheet *sheet;
    const sg_record *title; /* the last line of text so far */

    /* The table at hand. */
    sg_entry_row rows[2][SG_ROW_KINDS][2]; /* scheme or pair; row; real or imaginary part */
    sg_pair_kind pair;
    const sg_cell *first; /* NULL while it is empty */
    const sg_record *own_title;
} sg_entries;

/* An entry with which the table at hand began, or one of another kind of table, begins the next. */
sg_status sg_entries_put(sg_entries *entries, const sg_label *label, int index, sg_cell *cell,
                         sg_error *error);
void sg_entries_skip(sg_entries *entries, const sg_label *label, int index, int line);

/* Whether the table at hand has this row already, or has no place for it. */
bool sg_entries_conflict(sg_entries *entries, const sg_label *label);

/* Adds the table at hand, if there is one, to the drafts. */
void sg_entries_end_table(sg_entries *entries);

#endif
