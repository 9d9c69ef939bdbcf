/* Finds the tables that are written as a string with a letter for each flow, such as "BAOAB". */
#ifndef SG_READER_EXTRACT_SPLITTING_STRING_H
#define SG_READER_EXTRACT_SPLITTING_STRING_H

#include "reader/draft.h"

/* The draft of a string such as "V R O R V" or "BAOAB", in which the flows of a letter share the
 * step equally. NULL for any other text. */
sg_draft *sg_draft_of_string(const char *text, const char *name, int line);

/* Fills empty drafts if each line of the text but its comments is such a string, perhaps after a
 * name. */
void sg_drafts_of_strings(sg_drafts *drafts, const char *text);

#endif
