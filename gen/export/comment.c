#include "gen/export/comment.h"

#include "base/memory.h"
#include "base/text.h"

#include <string.h>

enum { LINE_BYTES = 92 };

static bool ends_with(const sg_text *text, const char *end) {
    const size_t length = strlen(end);
    return text->length >= length && strcmp(text->bytes + text->length - length, end) == 0;
}

/* C's comment marks and trigraphs, which Fortran's preprocessor knows too, and Python's encoding
 * declaration. A space disarms each. */
static bool completes_syntax(const sg_text *text, char next) {
    return (next == '/' && ends_with(text, "*")) || (next == '*' && ends_with(text, "/")) ||
           (next == '?' && ends_with(text, "?")) ||
           ((next == ':' || next == '=') && ends_with(text, "coding"));
}

static char *disarmed(const char *paragraph, bool is_cell) {
    sg_text text = {0};
    bool starts_cell = false;
    for (const char *at = paragraph; *at != '\0'; at++) {
        if (completes_syntax(&text, *at)) {
            sg_text_add(&text, " ");
        } else if (starts_cell && strchr("=+-@", *at) != NULL) {
            sg_text_add(&text, "'");
        }
        sg_text_append(&text, is_cell && *at == '"' ? "'" : at, 1);
        starts_cell = is_cell && (*at == ',' || *at == ';' || (starts_cell && *at == ' '));
    }
    return sg_text_take(&text);
}

/* Breaks at a space if there is one, else between two characters. */
static size_t line_length(const char *rest) {
    size_t length = strnlen(rest, LINE_BYTES + 1);
    if (length > LINE_BYTES) {
        const char *space = memrchr(rest, ' ', length);
        length = space != NULL ? (size_t)(space - rest) : LINE_BYTES;
    }
    while (sg_is_continuation_byte(rest[length]) || rest[length - 1] == ' ') {
        length--;
    }
    return length;
}

void sg_comment(sg_text *text, const sg_comment_style *style, const char *format, ...) {
    sg_text paragraph = {0};
    va_list arguments;
    va_start(arguments, format);
    sg_text_vprintf(&paragraph, format, arguments);
    va_end(arguments);
    char *plain = sg_plain_text(sg_text_string(&paragraph), SG_COMMENT_LIMIT);
    char *safe = disarmed(plain, style->is_cell);

    for (const char *rest = safe; *(rest += strspn(rest, " ")) != '\0';) {
        const size_t length = line_length(rest);
        /* A backslash at the end would join the next line to this one. */
        sg_text_printf(text, "%s %.*s%s\n", style->prefix, (int)length, rest,
                       rest[length - 1] == '\\' ? " ." : "");
        rest += length;
    }
    sg_free(safe);
    sg_free(plain);
    sg_text_clear(&paragraph);
}
