/* What one line of a sheet holds. */
#ifndef SG_READER_SHEET_RECORD_H
#define SG_READER_SHEET_RECORD_H

#include "reader/sheet/sheet.h"

/* The index of the first cell that is not empty. */
int sg_record_start(const sg_record *record);
int sg_record_count(const sg_record *record, sg_cell_kind kind);

/* A title, a note or a row of sums. A line of data with a slip in it is none. */
bool sg_record_is_prose(const sg_record *record);

bool sg_record_is_sum(const sg_record *record);

/* Its cells with spaces between them, for sg_free. */
char *sg_record_text(const sg_record *record);

/* Whether some number in it is more than digits alone. */
bool sg_record_has_decimals(const sg_record *record);

/* The same, or 0 or 1: unlike an order or a year, these may well be coefficients. */
bool sg_record_has_coefficients(const sg_record *record);

/* Refuses numbers that follow prose, which may be a spoilt line or the title of a second table. */
sg_status sg_record_refuse_break(const sg_record *prose, sg_error *error);

#endif
