#ifndef SG_READER_EVALUATE_BLOCKS_H
#define SG_READER_EVALUATE_BLOCKS_H

#include "reader/evaluate/environment.h"

/* Cuts the text into blocks and statements, and reads each once. No branch is taken and no loop is
 * run: a block's variables are its own. */
void sg_blocks_read(sg_script *script);

#endif
