/* A sheet is a plain table as records of cells, before anything is known about its layout. The
 * functions here tell what a cell or a record holds. */
#ifndef SG_READER_SHEET_SHEET_H
#define SG_READER_SHEET_SHEET_H

#include "base/number.h"

typedef enum {
    SG_CELL_EMPTY,
    SG_CELL_NUMBER,
    SG_CELL_TEXT,
    SG_CELL_TARGET /* the name in front of an equals sign */
} sg_cell_kind;

typedef struct {
    char *text;
    sg_cell_kind kind;
    int line;
    bool had_comma; /* for a decimal point */
    bool is_used;
} sg_cell;

/* A line, or an inner list of a nested one. It ends in a cell that is not empty. */
typedef struct {
    sg_cell *cells;
    int count;
    int line;
} sg_record;

/* `sg_sheet sheet = {0}` is empty. */
typedef struct {
    sg_record *records;
    int count;
    const sg_cell *with_point; /* the last numbers read with either decimal sign */
    const sg_cell *with_comma;
} sg_sheet;

void sg_sheet_clear(sg_sheet *sheet);

/* Whether the text reads as a number. Bare "i" and "j" do not: they head columns of indices. */
bool sg_is_number(const char *text);

/* The value of a cell of digits alone, or -1. */
long sg_cell_integer(const sg_cell *cell);

/* Reads a coefficient, and refuses one that could mean something else. */
sg_status sg_sheet_number(sg_number *number, sg_sheet *sheet, sg_cell *cell, sg_error *error);

/* Refuses the input, and names the line. */
#define SG_FAIL_AT(error, line, ...)                                                               \
    (sg_error_set(error, __VA_ARGS__), sg_error_prefix(error, "line %d", line),                    \
     (sg_status)SG_INVALID)

/* The index of the first cell that is not empty. */
int sg_record_start(const sg_record *record);
int sg_record_count(const sg_record *record, sg_cell_kind kind);

/* A title, a note or a row of sums. A line of data with a typo in it is not prose. */
bool sg_record_is_prose(const sg_record *record);

bool sg_record_is_sum(const sg_record *record);

/* Its cells with spaces between them, for sg_free. */
char *sg_record_text(const sg_record *record);

/* Whether some number in it is more than digits alone. */
bool sg_record_has_decimals(const sg_record *record);

/* The same, or 0 or 1: unlike an order or a year, these may well be coefficients. */
bool sg_record_has_coefficients(const sg_record *record);

/* Refuses numbers that follow prose, which may be a mistyped line or the title of a second
 * table. */
sg_status sg_record_refuse_break(const sg_record *prose, sg_error *error);

/* With `decimal_comma`, a comma between two digits is a decimal sign. Clear the sheet whatever the
 * outcome. */
sg_status sg_sheet_scan(sg_sheet *sheet, const char *text, bool decimal_comma, sg_error *error);

#endif
