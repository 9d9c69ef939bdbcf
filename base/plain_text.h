/* Users' text, made fit to stand on one line of a file or a terminal. */
#ifndef SG_BASE_PLAIN_TEXT_H
#define SG_BASE_PLAIN_TEXT_H

#include "base/text.h"

/* A new string, for sg_free, of valid UTF-8. Line ends and tabs become spaces; other control codes,
 * direction marks and stray bytes become '?'. Past `limit` characters it ends in "...". */
char *sg_plain_text(const char *string, int limit);

static inline int sg_is_continuation_byte(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

#endif
