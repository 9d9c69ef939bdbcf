/* Finds all the tables in a text of source code, and notes which of its numbers are in none
 * (docs/source.md). */
#ifndef SG_READER_EXTRACT_SOURCE_H
#define SG_READER_EXTRACT_SOURCE_H

#include "reader/draft.h"
#include "reader/syntax/language.h"

typedef struct {
    const char *text;
    const char *path; /* may be NULL */
    const sg_language *language;
    bool is_guessed; /* the language */
} sg_source;

/* Fills empty drafts, in the order of their lines; fails only past a limit. If `rows` is not NULL
 * and names lists, with commas between them, the tables are those that have these rows. Where there
 * are none, `advice` may say why. Clear both whatever the outcome. */
sg_status sg_source_read(sg_drafts *drafts, sg_text *advice, const sg_source *source,
                         const char *rows, sg_error *error);

#endif
