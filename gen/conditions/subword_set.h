/* A set of small numbers, as bits in memory that someone else owns. */
#ifndef SG_GEN_CONDITIONS_SUBWORD_SET_H
#define SG_GEN_CONDITIONS_SUBWORD_SET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t *bits;
    int width; /* in units of 64 bits */
} sg_subword_set;

/* Of sets of one width that lie one after another, the one so many places past `first`. */
static inline sg_subword_set sg_subword_set_at(sg_subword_set first, int index) {
    return (sg_subword_set){first.bits + (ptrdiff_t)index * first.width, first.width};
}

static inline bool sg_subword_set_has(sg_subword_set set, int member) {
    return (set.bits[member >> 6] >> (member & 63) & 1) != 0;
}

static inline void sg_subword_set_add(sg_subword_set set, int member) {
    set.bits[member >> 6] |= UINT64_C(1) << (member & 63);
}

/* `other` is at least as wide. */
static inline void sg_subword_set_keep_common(sg_subword_set set, sg_subword_set other) {
    for (int i = 0; i < set.width; i++) {
        set.bits[i] &= other.bits[i];
    }
}

/* The least member past `member`, or -1. */
static inline int sg_subword_set_next(sg_subword_set set, int member) {
    const int from = member + 1;
    uint64_t mask = ~UINT64_C(0) << (from & 63);
    for (int i = from >> 6; i < set.width; i++, mask = ~UINT64_C(0)) {
        if ((set.bits[i] & mask) != 0) {
            return 64 * i + __builtin_ctzll(set.bits[i] & mask);
        }
    }
    return -1;
}

static inline int sg_subword_set_first(sg_subword_set set) {
    return sg_subword_set_next(set, -1);
}

/* The greatest member, or -1. */
static inline int sg_subword_set_last(sg_subword_set set) {
    for (int i = set.width - 1; i >= 0; i--) {
        if (set.bits[i] != 0) {
            return 64 * i + 63 - __builtin_clzll(set.bits[i]);
        }
    }
    return -1;
}

static inline int sg_subword_set_width_for(int last) {
    return (last >> 6) + 1;
}

#endif
