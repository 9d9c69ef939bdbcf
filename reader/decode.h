/* Turns the bytes of a file into plain UTF-8 text, and typeset signs into those of a keyboard. */
#ifndef SG_READER_DECODE_H
#define SG_READER_DECODE_H

#include "base/text.h"

/* Appends UTF-8 with "\n" for each line end and no byte-order mark. */
sg_status sg_decode_bytes(sg_text *text, const char *bytes, size_t length, sg_error *error);

/* Appends the text with the signs of typesetting replaced by those of a keyboard. */
void sg_decode_signs(sg_text *plain, const char *text);

/* The same, and also those of LaTeX and Markdown. */
void sg_decode_typography(sg_text *plain, const char *text);

#endif
