/* The Jacobian of a symmetric or palindromic step from a single sweep. Nothing here knows C.
 *
 * What acts after an exponential is the mirror image of what acts before its twin. So one series
 * serves as both suffixes and prefixes, and when the sweep reaches the later twin, the whole column
 * of their unknown is written at once. */
#ifndef SG_GEN_KERNEL_MIRROR_H
#define SG_GEN_KERNEL_MIRROR_H

#include "algebra/problem/system.h"
#include "gen/kernel/sweeps.h"

/* The series is kept after each stage, in a slot that is free by then. */
enum { SG_NO_SLOT = -1 }; /* before the first stage, where nothing is read */

typedef struct {
    sg_sweep_kind kind; /* SG_SUFFIX_SWEEP or SG_WHOLE_COLUMN */
    sg_sums sums;
    int coefficient;
    int unknown;  /* -1 for a structural zero */
    int slots[4]; /* after and before this stage; for a column, also those of the twin */
} sg_mirror_call;

typedef struct {
    sg_words words; /* of the series */
    int longest_run;
    int slot_count;
    sg_mirror_call *calls;
    int call_count;
} sg_mirror;

/* False, with nothing to clear, if the problem has no such structure or its slots would not stay
 * in the cache. */
bool sg_mirror_init(sg_mirror *mirror, const sg_forms *rows, const sg_system *system);
void sg_mirror_clear(sg_mirror *mirror);

#endif
