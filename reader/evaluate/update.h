/* Recognizes the statements that advance a position or a momentum in place of a call. */
#ifndef SG_READER_EVALUATE_UPDATE_H
#define SG_READER_EVALUATE_UPDATE_H

#include "reader/evaluate/environment.h"

/* Records an assignment such as x += c * h * v, or p2 = p1 - c * h * f(q), as a call of drift or
 * kick with the step c * h. That reads what the velocity or the force is computed from. */
void sg_update_record(sg_environment *env, const char *name, const char *sign,
                      const sg_node *value);

#endif
