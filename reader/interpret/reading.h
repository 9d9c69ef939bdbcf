/* A reading is one way in which the numbers of a draft can make a table, such as weights of Strang
 * steps or half of a symmetric scheme (docs/source.md). This module lists the readings and builds
 * their tables. */
#ifndef SG_READER_INTERPRET_READING_H
#define SG_READER_INTERPRET_READING_H

#include "reader/draft.h"

/* A reading is a set of these words, at most one from each group. */
typedef enum {
    SG_AS_ROWS = 1 << 0,
    SG_AS_COLUMNS = 1 << 1,

    SG_AS_STEPS = 1 << 2,
    SG_AS_GRADIENT = 1 << 3,
    SG_AS_AB = 1 << 4,
    SG_AS_ABC = 1 << 5,
    SG_AS_ABCD = 1 << 6,
    SG_AS_WEIGHTS = 1 << 7,
    SG_AS_ADJOINT = 1 << 8,

    SG_A_FIRST = 1 << 9,
    SG_B_FIRST = 1 << 10,

    SG_WHOLE = 1 << 11,
    SG_HALF = 1 << 12,
    SG_MIRRORED = 1 << 13,
    SG_FREE = 1 << 14,

    SG_INWARD = 1 << 15,
    SG_OUTWARD = 1 << 16
} sg_reading_word;

enum { SG_AS_ONE_LIST = SG_AS_AB | SG_AS_ABC | SG_AS_ABCD };

typedef unsigned sg_reading;

enum { SG_MOST_READINGS = 96 };

/* From words with commas between them. */
sg_status sg_reading_parse(sg_reading *reading, const char *text, sg_error *error);
sg_phrase sg_reading_phrase(sg_reading reading);

/* Appends what it means for this draft. */
void sg_reading_describe(sg_text *text, sg_reading reading, const sg_draft *draft);

/* Those that are worth trying, the plainest first. Returns their count. */
int sg_draft_readings(sg_reading *readings, const sg_draft *draft);

/* The table that a reading makes of a draft; A is the first to act unless `begins_with_b`. False,
 * with an empty table, if the lengths of the rows do not allow it or it is past the limits. */
bool sg_draft_complete(sg_table *table, const sg_draft *draft, sg_reading reading,
                       sg_number_version version, bool begins_with_b);

#endif
