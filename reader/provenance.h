/* How a scheme was read from a text: its language, its lines, its reading and the notes on
 * these. */
#ifndef SG_READER_PROVENANCE_H
#define SG_READER_PROVENANCE_H

#include "scheme/scheme.h"

/* `sg_provenance provenance = {0}` is empty: there is nothing to tell. */
typedef struct {
    const char *language;      /* as --language takes it; NULL for a scheme file or a sheet */
    const char *language_from; /* "option", "file name" or "text" */
    char *table;               /* as --table takes it */
    int first_line;
    int last_line;
    sg_phrase reading; /* as --reading takes it */
    bool is_guessed;
    bool may_be_b_first; /* --reading b-first would turn it round */
    sg_text notes;       /* a line each */
    sg_text pitfalls;    /* the same: where the language gives other numbers than were meant */
    sg_table meant;      /* empty unless there are pitfalls */
    sg_text wrong_time;  /* of a trace: where a flow is told one */
} sg_provenance;

void sg_provenance_clear(sg_provenance *provenance);

/* A new reference to a list of the notes and the pitfalls, as text that is safe to show. */
json_t *sg_provenance_remarks(const sg_provenance *provenance);

/* A new reference; NULL if there is nothing to tell, or the provenance is NULL. */
json_t *sg_provenance_to_json(const sg_provenance *provenance);

#endif
