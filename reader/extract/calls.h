/* Finds the tables that are written as a sequence of calls or updates, such as drift(h/2); kick(h);
 * drift(h/2). A flow is such a call that advances the state by one operator. */
#ifndef SG_READER_EXTRACT_CALLS_H
#define SG_READER_EXTRACT_CALLS_H

#include "reader/extract/rows.h"

/* Statements such as drift(0.5 * h), and lists of such calls. */
void sg_extract_calls(sg_extraction *extraction);

#endif
