/* The symmetries and zeros that a table has within its rounding. */
#ifndef SG_SCHEME_SHAPE_H
#define SG_SCHEME_SHAPE_H

#include "base/relations.h"
#include "scheme/scheme.h"

typedef struct {
    bool symmetric;   /* the exponentials read the same backwards */
    bool palindromic; /* they do with the operators in reverse order */
    bool conjugate;   /* complex, and backwards they read as their conjugates */
    bool composition; /* of Strang steps, not always a symmetric one */
    bool lifted;      /* three or more operators, in Lie-Trotter steps and their adjoints */

    /* The rows in the order of the first step, if `composition` or `lifted`; else 0, 1, ... */
    int sweep[SG_MAX_OPERATORS];
    int strang_steps;   /* of a composition */
    int zeros;          /* among the coefficients */
    unsigned real_rows; /* bit r is set if row r is real */
} sg_shape;

/* How far an entry may be off, in a table whose largest residual is as given. */
double sg_shape_tolerance(const sg_table *table, double max_residual);

/* Unless `relations` is NULL, appends to it what makes this shape exact. */
sg_shape sg_shape_find(sg_relations *relations, const sg_table *table, double tolerance);

/* The same, but in a complex row only the entries that are zero as a whole are held there. */
sg_shape sg_shape_find_freeing_parts(sg_relations *relations, const sg_table *table,
                                     double tolerance);

/* What two tables have in common. */
sg_shape sg_shape_meet(const sg_shape *first, const sg_shape *second);

/* "symmetric", "symmetric-conjugate", "palindromic" or "none". */
const char *sg_shape_symmetry(const sg_shape *shape);

/* Appends "symmetric composition of 7 Strang steps", "palindromic", "general" or the like. */
void sg_shape_format(sg_text *text, const sg_shape *shape);

#endif
