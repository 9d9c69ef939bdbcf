/* SplitMix64 (Steele, Lea, Flood 2014). Each start has a generator of its own, derived from its
 * number, so that no result depends on who computes it or when. */
#ifndef SG_BASE_RANDOM_H
#define SG_BASE_RANDOM_H

#include <math.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} sg_random;

static inline uint64_t sg_random_bits(sg_random *random) {
    uint64_t bits = random->state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

/* An independent generator for each index. */
static inline sg_random sg_random_branch(sg_random parent, uint64_t index) {
    sg_random mixed = {sg_random_bits(&parent) ^ index};
    return (sg_random){sg_random_bits(&mixed)};
}

/* In [0, 1). */
static inline double sg_random_uniform(sg_random *random) {
    return (double)(sg_random_bits(random) >> 11) * 0x1p-53;
}

static inline int sg_random_below(sg_random *random, int count) {
    return (int)(sg_random_uniform(random) * count);
}

static inline double sg_random_log_uniform(sg_random *random, double low, double high) {
    return low * pow(high / low, sg_random_uniform(random));
}

/* Box and Muller. */
static inline double sg_random_normal(sg_random *random) {
    const double radius = sqrt(-2 * log(1 - sg_random_uniform(random)));
    return radius * cos(2 * M_PI * sg_random_uniform(random));
}

#endif
