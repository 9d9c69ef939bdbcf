/* From values to the rows of a draft. */
#ifndef SG_READER_EXTRACT_ROWS_H
#define SG_READER_EXTRACT_ROWS_H

#include "reader/draft.h"
#include "reader/evaluate/environment.h"

typedef struct {
    const char *name;
    const sg_value *list; /* or one number */
} sg_named_list;

/* Adds the rows, and the gradient row unless that is NULL. It sets the draft's interest and its
 * pitfalls, or else its fault. */
void sg_draft_transcribe(sg_draft *draft, sg_arena *arena, const sg_named_list *rows, int count,
                         const sg_named_list *gradient);

/* Drafts with the variables that they are taken from. Begins as `{.drafts = ...}`. */
typedef struct {
    sg_drafts *drafts;
    sg_indices *holders; /* for each draft */
} sg_harvest;

/* Takes over both, and gives the draft the title of its block. */
void sg_harvest_add(sg_harvest *harvest, const sg_script *script, sg_draft *draft,
                    sg_indices holders);

#endif
