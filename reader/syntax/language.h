/* The traits of each language that is read, and how a file's language is recognized
 * (docs/source.md). All lists of words have spaces between them. */
#ifndef SG_READER_SYNTAX_LANGUAGE_H
#define SG_READER_SYNTAX_LANGUAGE_H

#include "reader/name.h"

/* Bits, so that a rule can name the languages that have it. */
enum {
    SG_PLAIN_TEXT = 1 << 0,
    SG_C = 1 << 1,
    SG_CPP = 1 << 2,
    SG_FORTRAN = 1 << 3,
    SG_PYTHON = 1 << 4,
    SG_JULIA = 1 << 5,
    SG_MATLAB = 1 << 6,
    SG_RUST = 1 << 7,
    SG_YAML = 1 << 8,

    SG_C_FAMILY = SG_C | SG_CPP,
    SG_WITH_BRACES = SG_C_FAMILY | SG_RUST,
    SG_WITH_INTEGER_DIVISION = SG_WITH_BRACES | SG_FORTRAN,
    SG_WITH_SPACED_LISTS = SG_PLAIN_TEXT | SG_JULIA | SG_MATLAB, /* [1 -2] has two entries */
    SG_WITH_ROUND_SUBSCRIPTS = SG_PLAIN_TEXT | SG_FORTRAN | SG_MATLAB,
    SG_WITH_COMPLEX_ROOTS = SG_PLAIN_TEXT | SG_PYTHON | SG_MATLAB /* of negative numbers */
};

typedef struct {
    unsigned id;
    const char *title;
    const char *endings; /* of file names */
    const char *pattern; /* a regular expression for lines that give the language away */

    const char *comments;
    const char *block_comment[2];
    const char *continuation; /* at the end of a line */
    const char *quotes;
    const char *exponents; /* the letters */
    const char *operators; /* of several bytes, beyond those that all languages share */
    const char *powers;
    const char *floor_divisions; /* operators that divide and round down */
    const char *openers;         /* the words that begin a block */
    int first_index;
} sg_language;

/* What --language takes, NULL-terminated. The first is "text": tables, and formulas as on paper.
 * The last, "trace", has no traits. */
extern const char *const sg_language_names[];

const sg_language *sg_language_at(int index);

static inline bool sg_language_is(const sg_language *language, unsigned ids) {
    return (language->id & ids) != 0;
}

/* Whether the ending is that of a text for people or of a table, which no compiler reads. */
bool sg_file_is_prose(const char *path);

/* Whether it is that of a programming language that is not read. */
bool sg_file_is_foreign(const char *path);

/* Whether it is that of free-form Fortran. */
bool sg_file_is_free_form(const char *path);

/* These return an index, which is 0 if nothing tells. */
int sg_language_of_file(const char *path);
int sg_language_of_text(const char *text);

#endif
