/* Turns evaluated lists into the rows of a draft, and records from which variables each draft
 * comes. */
#ifndef SG_READER_EXTRACT_ROWS_H
#define SG_READER_EXTRACT_ROWS_H

#include "reader/draft.h"
#include "reader/extract/named_values.h"

typedef struct {
    const char *name;
    const sg_value *list; /* or one number */
} sg_named_list;

/* Adds the rows, and the gradient row unless that is NULL. It sets what the draft says of its
 * numbers, or else its fault. */
void sg_draft_fill(sg_draft *draft, sg_arena *arena, const sg_named_list *rows, int count,
                   const sg_named_list *gradient);

/* An evaluated text, and the drafts that have been found in it so far. */
typedef struct {
    sg_environment *env;
    sg_named_values values;
    sg_drafts *drafts;
    sg_indices *holders; /* for each draft, the variables that it is taken from */
} sg_extraction;

/* Takes over both, and gives the draft the title of its block. */
void sg_extraction_add(sg_extraction *extraction, sg_draft *draft, sg_indices holders);

#endif
