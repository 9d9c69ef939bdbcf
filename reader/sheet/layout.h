/* The three ways in which a sheet says which number is which (docs/tables.md). */
#ifndef SG_READER_SHEET_LAYOUT_H
#define SG_READER_SHEET_LAYOUT_H

#include "reader/sheet/entries.h"
#include "reader/sheet/record.h"

/* Fills empty drafts, which the caller clears whatever the outcome. */
sg_status sg_layout_read(sg_drafts *drafts, sg_sheet *sheet, sg_error *error);

/* Whether it assigns to names that mean nothing in a sheet. */
bool sg_layout_may_be_program(const sg_sheet *sheet);

/* Names in front of the numbers: "a = ...", "b3 = ...", or a name above a block. */
bool sg_layout_is_named(const sg_sheet *sheet);
sg_status sg_layout_read_named(sg_entries *entries, const sg_sheet *sheet, sg_error *error);

/* Columns under a header. */
bool sg_layout_is_header(const sg_record *record);
sg_status sg_layout_read_columns(sg_entries *entries, const sg_sheet *sheet, sg_error *error);

/* Numbers alone. */
sg_status sg_layout_read_bare(sg_drafts *drafts, sg_sheet *sheet, sg_error *error);

#endif
