#ifndef SG_BASE_BALL_H
#define SG_BASE_BALL_H

#include "base/flint.h"

/* An upper bound of the absolute value. */
static inline double sg_ball_size(const acb_t ball) {
    mag_t size;
    mag_init(size);
    acb_get_mag(size, ball);
    const double bound = mag_get_d(size);
    mag_clear(size);
    return bound;
}

/* An upper bound of the maximum norm. */
static inline void sg_balls_size(mag_t size, arb_srcptr balls, slong count) {
    mag_t one;
    mag_init(one);
    mag_zero(size);
    for (slong i = 0; i < count; i++) {
        arb_get_mag(one, balls + i);
        mag_max(size, size, one);
    }
    mag_clear(one);
}

#endif
