/* Statements that change a list in place. */
#ifndef SG_READER_EVALUATE_CHANGE_H
#define SG_READER_EVALUATE_CHANGE_H

#include "reader/evaluate/environment.h"

/* Follows the change, or marks the list as changed. False if the statement is still to be read. */
bool sg_change_read(sg_script *script, sg_span statement);

#endif
