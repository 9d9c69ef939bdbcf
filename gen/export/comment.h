/* Comments that no text can break out of. */
#ifndef SG_GEN_EXPORT_COMMENT_H
#define SG_GEN_EXPORT_COMMENT_H

#include "base/text.h"

#include <stdbool.h>

typedef struct {
    const char *prefix; /* of every line */
    bool is_cell;       /* a spreadsheet may cut the line into cells and evaluate them */
} sg_comment_style;

enum { SG_COMMENT_LIMIT = 600 }; /* characters of a paragraph */

/* Appends one paragraph, wrapped. */
void sg_comment(sg_text *text, const sg_comment_style *style, const char *format, ...) SG_PRINTF(3);

#endif
