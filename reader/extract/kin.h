/* Which lists belong to one table, as far as their names tell. */
#ifndef SG_READER_EXTRACT_KIN_H
#define SG_READER_EXTRACT_KIN_H

#include "reader/extract/named_values.h"
#include "reader/name.h"

/* Lists whose names differ in one word alone, by the role of that word. */
typedef struct {
    sg_find *members[SG_ROLE_WEIGHTS + 1];
    int count;
    const char *stem; /* the rest of their names */
} sg_kin;

/* The largest such group that begins with a find. With `mixes`, it may have both arrays and
 * families, and a or b may be a single number. The count is below 2 if there is none. */
sg_kin sg_kin_find(sg_arena *arena, const sg_finds *finds, int first, bool mixes);

/* Adds each list of imaginary parts, as a_im, to that of the real ones. */
void sg_kin_join_parts(sg_arena *arena, const sg_finds *finds);

#endif
