/* Strings. */
#ifndef SG_BASE_TEXT_H
#define SG_BASE_TEXT_H

#include "base/error.h"

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

/* A growing string. `sg_text text = {0}` is empty. */
typedef struct {
    char *bytes; /* NULL while empty, else NUL-terminated */
    size_t length;
    size_t capacity;
} sg_text;

void sg_text_clear(sg_text *text);
void sg_text_append(sg_text *text, const void *bytes, size_t length);
void sg_text_add(sg_text *text, const char *string);
void sg_text_printf(sg_text *text, const char *format, ...) SG_PRINTF(2);
void sg_text_vprintf(sg_text *text, const char *format, va_list values);

/* Appends the label and the value, if that is positive, with as few digits as read back to it. */
void sg_text_add_size(sg_text *text, const char *label, double value);

typedef struct {
    char text[32];
} sg_duration_text;

/* "about 40 s", "about 12 min" or "about 3.5 h"; "some time" for NAN. */
sg_duration_text sg_duration(double seconds);

/* Never NULL. */
const char *sg_text_string(const sg_text *text);

/* Hands the string to the caller, who frees it with sg_free, and leaves the text empty. */
char *sg_text_take(sg_text *text);

/* A new string, for sg_free. */
char *sg_format(const char *format, ...) SG_PRINTF(1);

/* FNV-1a: names cache entries and folders, guards nothing. */
uint64_t sg_hash(const void *bytes, size_t length);

/* The number of single-letter edits between two names, ignoring case. */
int sg_edit_distance(const char *first, const char *second);

/* Users' text, made fit to stand on one line of a file or a terminal: a new string, for sg_free, of
 * valid UTF-8. Line ends and tabs become spaces; other control codes, direction marks and stray
 * bytes become '?'. Past `limit` characters it ends in "...". */
char *sg_plain_text(const char *string, int limit);

static inline int sg_is_continuation_byte(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

#endif
