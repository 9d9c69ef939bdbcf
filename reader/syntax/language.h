/* The traits of each language that is read, and how a file's language is recognized
 * (docs/source.md). All lists of words have spaces between them. */
#ifndef SG_READER_SYNTAX_LANGUAGE_H
#define SG_READER_SYNTAX_LANGUAGE_H

#include "reader/name.h"

typedef enum { SG_BY_BRACES, SG_BY_INDENT, SG_BY_END, SG_BY_KEYS } sg_blocks;

typedef struct {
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
    const char *annotation;      /* between a name and its type */
    const char *subscripts;      /* the brackets that open one */
    const char *openers;         /* the words that begin a block */
    sg_blocks blocks;
    int first_index;

    bool is_fortran;           /* kinds, DATA, fixed form, (re, im), and no letter case */
    bool is_c;                 /* 010 is 8, and a comment may be continued */
    bool has_declarations;     /* a variable's type is declared, and converts what it is given */
    bool truncates;            /* 1/2 is 0 */
    bool has_spaced_lists;     /* [1 -2] has two entries */
    bool has_tuples;           /* a = 1, 2 */
    bool has_comprehensions;   /* [x / 2 for x in w] */
    bool joins_lists;          /* [1] + [2] is [1, 2] */
    bool splices_lists;        /* [[1], 2] is [1, 2] */
    bool has_orientation;      /* a row is not a column */
    bool has_complex_roots;    /* (-8)^(1/3) is complex, and no error */
    bool has_implied_products; /* 2x */
} sg_language;

/* What --language takes, NULL-terminated. The first is "text": tables, and formulas as on paper.
 * The last, "trace", has no traits. */
extern const char *const sg_language_names[];

const sg_language *sg_language_at(int index);

static inline bool sg_language_is_plain(const sg_language *language) {
    return language == sg_language_at(0);
}

/* These return an index, which is 0 if nothing tells. */
int sg_language_of_file(const char *path);
int sg_language_of_text(const char *text);

#endif
