#ifndef SG_READER_EVALUATE_UPDATE_H
#define SG_READER_EVALUATE_UPDATE_H

#include "reader/evaluate/environment.h"

/* Keeps an assignment such as x += c * h * v, or p2 = p1 - c * h * f(q), as a call of drift or
 * kick. Its sign follows the target. */
void sg_update_read(sg_script *script, sg_span target, sg_span value);

#endif
