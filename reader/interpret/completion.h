#ifndef SG_READER_INTERPRET_COMPLETION_H
#define SG_READER_INTERPRET_COMPLETION_H

#include "reader/interpret/reading.h"

/* The table that a reading makes of a draft; A is the first to act unless `begins_with_b`. False,
 * with an empty table, if the lengths of the rows do not allow it or it is past the limits. */
bool sg_draft_complete(sg_table *table, const sg_draft *draft, sg_reading reading, sg_layer layer,
                       bool begins_with_b);

#endif
