/* Reads and writes the entries and slices of lists, by each language's rules for indices. */
#ifndef SG_READER_EVALUATE_SUBSCRIPT_H
#define SG_READER_EVALUATE_SUBSCRIPT_H

#include "reader/evaluate/value.h"

/* The indices that a range such as 3:-1:1 or ::-1 stands for in a list. Its `count` parts are NULL
 * where they are left out. */
const sg_value *sg_subscript_range(sg_arena *arena, const sg_value *list,
                                   const sg_value *const *parts, int count);

/* The index is a number, a list of numbers or a key. */
const sg_value *sg_subscript_read(sg_arena *arena, const sg_value *list, const sg_value *index);

/* The list with entries replaced or added, by an index for each depth. Anything but a list counts
 * as empty. NULL if an index is not known. */
const sg_value *sg_subscript_write(sg_arena *arena, const sg_value *list,
                                   const sg_value *const *indices, int count,
                                   const sg_value *value);

#endif
