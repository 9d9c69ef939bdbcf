/* The state in which lines are cut into cells: cut.c finds where cells end, cutter.c what they are.
 */
#ifndef SG_READER_SHEET_CUTTER_H
#define SG_READER_SHEET_CUTTER_H

#include "reader/sheet/sheet.h"

/* Several times what the largest pair needs, and few enough to refuse a larger table at once. */
enum { SG_MOST_CELLS = 20000 };

typedef struct {
    sg_sheet *sheet;
    sg_record record; /* in the making */
    sg_text pending;  /* the cell in the making */
    bool had_comma;
    bool is_delimited; /* the line has more than spaces between its cells */
    int line;
    int work; /* the cells made so far, kept or not */
} sg_cutter;

static inline bool sg_cutter_is_full(const sg_cutter *cutter) {
    return cutter->work > SG_MOST_CELLS;
}

void sg_cutter_add(sg_cutter *cutter, sg_cell_kind kind, const char *text, size_t length);

/* Turns the pending text into cells, several if spaces part numbers. False if it was blank. */
bool sg_cutter_flush(sg_cutter *cutter);

/* At an equals sign: the name at the end of the pending text becomes a target. */
void sg_cutter_flush_target(sg_cutter *cutter);

/* A comment is kept only if it is a header, as in "# stage a b". */
void sg_cutter_end_record(sg_cutter *cutter, bool is_comment);

#endif
