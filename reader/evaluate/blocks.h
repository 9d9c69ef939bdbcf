/* Walks through a whole text, by its functions, branches and loops, and evaluates each statement
 * once. YAML has nested keys in place of both. */
#ifndef SG_READER_EVALUATE_BLOCKS_H
#define SG_READER_EVALUATE_BLOCKS_H

#include "reader/evaluate/environment.h"

/* No condition is decided and no loop is repeated: a block's variables are its own. */
void sg_blocks_read(sg_environment *env);

#endif
