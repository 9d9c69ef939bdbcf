#ifndef SG_READER_EVALUATE_HEADER_H
#define SG_READER_EVALUATE_HEADER_H

#include "reader/evaluate/environment.h"

/* Opens the block that a function's head, a condition or a loop begins. Its parameters and loop
 * variables have no value there, unless a default gives one. */
void sg_header_open(sg_script *script, sg_span header, sg_scope_extent extent);

#endif
