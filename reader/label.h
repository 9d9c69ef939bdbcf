/* The names that people give to rows and entries: a, b_i, a(3), gamma, "a associated", "Im b". */
#ifndef SG_READER_LABEL_H
#define SG_READER_LABEL_H

#include "scheme/scheme.h"

/* After the rows a to d: gradients, weights of Strang steps, and the lists a1, b1, a2, ... of 2 to
 * 4 rows. */
enum {
    SG_ROW_GRADIENT = SG_MAX_OPERATORS,
    SG_ROW_WEIGHTS,
    SG_ROW_AB,
    SG_ROW_ABC,
    SG_ROW_ABCD,
    SG_ROW_KINDS
};

/* Indexed by row. */
extern const char *const sg_row_names[];

typedef struct {
    int row;
    int index;         /* of one entry, or -1 */
    sg_pair_kind pair; /* not SG_PAIR_NONE for a row of the associated scheme */
    bool is_imaginary;
    bool is_g;     /* which is a gradient beside a and b, and else a weight */
    bool is_loose; /* there are other words too, as in "a (drift)" */
} sg_label;

bool sg_label_parse(sg_label *label, const char *text);

/* A label, and nothing else. */
bool sg_is_label(const char *text);

#endif
