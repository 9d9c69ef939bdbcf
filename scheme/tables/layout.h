/* The three ways in which a sheet says which number is which (docs/tables.md). */
#ifndef SG_SCHEME_TABLES_LAYOUT_H
#define SG_SCHEME_TABLES_LAYOUT_H

#include "scheme/tables/entries.h"

/* Fills an empty scheme, which the caller clears on failure. */
sg_status sg_layout_read(sg_scheme *scheme, sg_sheet *sheet, sg_error *error);

/* Names in front of the numbers: "a = ...", "b3 = ...", or a name above a block. */
bool sg_layout_is_named(const sg_sheet *sheet);
sg_status sg_layout_read_named(sg_entries *entries, const sg_sheet *sheet, sg_error *error);

/* Columns under a header. */
bool sg_layout_is_header(const sg_record *record);
sg_status sg_layout_read_columns(sg_entries *entries, const sg_sheet *sheet, sg_error *error);

/* Numbers alone. */
sg_status sg_layout_read_bare(sg_table *table, sg_sheet *sheet, sg_error *error);

/* The index of the first cell that is not empty. */
int sg_record_start(const sg_record *record);
int sg_record_count(const sg_record *record, sg_cell_kind kind);

/* A title, a note or a row of sums. A line of data with a slip in it is none. */
bool sg_record_is_prose(const sg_record *record);

/* Whether some number in it is more than digits alone. */
bool sg_record_has_decimals(const sg_record *record);

/* The same, or 0 or 1: unlike an order or a year, these may well be coefficients. */
bool sg_record_has_coefficients(const sg_record *record);

/* Refuses numbers that follow prose, which may be a spoilt line or the title of a second table. */
sg_status sg_layout_refuse_break(const sg_record *prose, sg_error *error);

#endif
