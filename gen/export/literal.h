/* Numbers and tables as the literals of a language. */
#ifndef SG_GEN_EXPORT_LITERAL_H
#define SG_GEN_EXPORT_LITERAL_H

#include "scheme/scheme.h"

typedef struct {
    int digits;
    const char *real[2];    /* before and after the digits of each part */
    const char *complex[4]; /* before, between (for an imaginary part >= 0, < 0) and after them */
    bool is_always_complex; /* or only where there is an imaginary part */
} sg_literal_style;

/* Rounded once from the exact value, with a point or an exponent and without trailing zeros. */
void sg_literal(sg_text *text, const sg_number *number, const sg_literal_style *style);

typedef struct {
    const char *open; /* of a stage, with its indent */
    const char *between;
    const char *wrapped; /* in place of `between` where a stage is too long for one line */
    const char *close;
} sg_row_style;

/* Appends a line for each stage. */
void sg_literal_rows(sg_text *text, const sg_table *table, const sg_literal_style *style,
                     const sg_row_style *row);

#endif
