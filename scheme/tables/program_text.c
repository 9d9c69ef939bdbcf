#include "scheme/tables/program_text.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>
#include <strings.h>

enum { MARK_COLUMN = 5 }; /* where fixed-form Fortran marks a line that continues the last */

/* Blanks what lies between the marks of C's comments, but for line ends. */
static void blank_block_comments(char *text) {
    for (char *open = strstr(text, "/*"); open; open = strstr(open, "/*")) {
        const char *close = strstr(open + 2, "*/");
        if (!close) {
            return;
        }
        for (; open < close + 2; open++) {
            *open = *open == '\n' ? '\n' : ' ';
        }
    }
}

static char *skip_spaces(char *at) {
    return at + strspn(at, " \t");
}

/* The slash in "A /" or "A(2) /"; NULL for any other text. */
static char *opening_slash(char *name) {
    char *at = name;
    while (isalnum((unsigned char)*at) || (*at != '\0' && strchr("_()", *at))) {
        at++;
    }
    at = skip_spaces(at);
    return isalpha((unsigned char)*name) && *at == '/' ? at : NULL;
}

/* NULL unless a list of decimals follows: the line may be a title, "Data a/b". */
static char *closing_slash(char *open) {
    const char *first = open + 1 + strspn(open + 1, " \t\n&*$+-");
    const bool is_list = isdigit((unsigned char)*first) || *first == '.' || *first == '(';
    char *close = is_list ? strchr(first, '/') : NULL;
    return close && memchr(first, '.', (size_t)(close - first)) ? close : NULL;
}

/* The mark may be a digit, which would pass for a coefficient or a part of one. */
static void blank_continuation_marks(char *from, const char *to) {
    bool is_free_form = false; /* this line has an ampersand */
    for (char *at = from; at < to; at++) {
        if (*at == '\n' && !is_free_form && strspn(at + 1, " ") == MARK_COLUMN &&
            at + 1 + MARK_COLUMN < to && at[1 + MARK_COLUMN] != '\n') {
            at[1 + MARK_COLUMN] = ' ';
        }
        is_free_form = *at == '&' || (is_free_form && *at != '\n');
    }
}

static void rewrite_data_statement(char *keyword) {
    char *name = skip_spaces(keyword + strlen("data"));
    for (char *open = opening_slash(name); open; open = opening_slash(name)) {
        char *close = closing_slash(open);
        if (!close) {
            return;
        }
        memset(keyword, ' ', strlen("data"));
        blank_continuation_marks(open, close);
        *open = '=';
        *close = ' ';
        name = close + strspn(close, " \t,");
    }
}

void sg_program_text_simplify(char *text) {
    blank_block_comments(text);
    for (char *line = text; line; line = strchr(line, '\n')) {
        line += strspn(line, " \t\n");
        if (strncasecmp(line, "data ", strlen("data ")) == 0) {
            rewrite_data_statement(line);
        }
    }
}
