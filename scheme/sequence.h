/* A table as the exponentials that it applies: without zeros, and with neighbours of one operator
 * merged. A shape is a property of this sequence, whatever zeros pad the table. */
#ifndef SG_SCHEME_SEQUENCE_H
#define SG_SCHEME_SEQUENCE_H

#include "base/relations.h"
#include "scheme/scheme.h"

/* Its step is the sum of the row's coefficients from `first` to `last`. */
typedef struct {
    int row;
    int first;
    int last;
} sg_exponential;

typedef struct {
    sg_exponential items[SG_MAX_COEFFICIENTS];
    int count;
    sg_frame frame;
    int offset;
} sg_sequence;

enum { SG_ALL_ROWS = (1 << SG_MAX_OPERATORS) - 1 };

/* Whether a part counts as zero in a table whose entries may be off by `tolerance`. */
bool sg_part_vanishes(const fmpq *part, double tolerance);

/* Takes the rows whose bits are set in `rows`. Coefficients are numbered from `offset`. */
void sg_sequence_read(sg_sequence *sequence, const sg_table *table, int offset, unsigned rows,
                      double tolerance);

/* A sequence with its steps, in doubles. */
typedef struct {
    int count;
    int operators[SG_MAX_COEFFICIENTS];
    sg_complex times[SG_MAX_COEFFICIENTS];
    sg_complex gradients[SG_MAX_COEFFICIENTS]; /* 0 where there is none */
} sg_flows;

void sg_flows_read(sg_flows *flows, const sg_table *table);

/* Makes them those of so many steps of a shorter size. False if they would be too many. */
bool sg_flows_repeat(sg_flows *flows, int times);

/* Adds weight * (the real or imaginary part of an exponential's step). */
void sg_sequence_add_step(sg_relation *relation, const sg_sequence *sequence, int item,
                          bool imaginary, int weight);

/* Appends the relations which say that `second` is `first` backwards, gradients included, with row
 * r renamed to renamed[r] (NULL: not at all), and conjugated if asked. False if the rows do not
 * fit. */
bool sg_sequence_mirror(sg_relations *relations, const sg_sequence *first,
                        const sg_sequence *second, const int *renamed, bool conjugate);

#endif
