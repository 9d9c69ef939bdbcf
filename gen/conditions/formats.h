/* How each format spells polynomials. The text around them is templates/conditions/NAME. */
#ifndef SG_GEN_CONDITIONS_FORMATS_H
#define SG_GEN_CONDITIONS_FORMATS_H

#include <stdbool.h>

typedef enum {
    SG_CONDITIONS_TEXT,
    SG_CONDITIONS_JSON,
    SG_CONDITIONS_MAPLE,
    SG_CONDITIONS_MATHEMATICA,
    SG_CONDITIONS_SYMPY,
    SG_CONDITIONS_SINGULAR,
    SG_CONDITIONS_PHC,
    SG_CONDITIONS_LATEX,
    SG_CONDITIONS_FORMATS
} sg_conditions_format;

/* Indexed by sg_conditions_format, NULL-terminated. */
extern const char *const sg_conditions_format_names[];

/* The text before and after something. */
typedef struct {
    const char *open;
    const char *close;
} sg_affixes;

/* A NULL string is an empty one. */
typedef struct {
    sg_affixes comment; /* a line of the header */
    sg_affixes label;   /* the word or tree of a polynomial; none if `open` is NULL */
    sg_affixes polynomial;
    const char *between; /* two polynomials */
    const char *zero;

    bool is_list;            /* terms are separated by commas */
    bool is_table;           /* a term is a coefficient and a row of exponents */
    const char *line_break;  /* NULL: a polynomial stays on one line */
    const char *block_break; /* used instead every few thousand terms, if not NULL */

    const char *times;
    sg_affixes index;
    sg_affixes exponent;
    sg_affixes fraction;
    const char *over;
    int longest_integer; /* if not 0, a number with more digits in a part becomes a decimal */
    const char *imaginary_unit; /* with its sign of multiplication */
} sg_notation;

/* Indexed by sg_conditions_format. */
extern const sg_notation sg_notations[];

#endif
