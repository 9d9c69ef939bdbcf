#ifndef SG_GEN_CONDITIONS_TERM_H
#define SG_GEN_CONDITIONS_TERM_H

#include "algebra/limits.h"
#include "base/number.h"

typedef struct {
    int unknown;
    int exponent;
} sg_power;

typedef struct {
    sg_number coefficient;
    sg_power powers[SG_MAX_WORD];
    int power_count;
} sg_term;

/* Asks for the terms of a polynomial that follow its first `skip` monomials, from `wanted`
 * monomials. Enumerators count both down. */
typedef struct {
    uint64_t skip;
    uint64_t wanted;
    void (*receive)(const sg_term *term, void *context);
    void *context;
} sg_term_range;

#endif
