/* Finds the tables that are written as lists of numbers. Lists belong to one table if their names
 * say so, or if they are neighbours of about one length. */
#ifndef SG_READER_EXTRACT_LISTS_H
#define SG_READER_EXTRACT_LISTS_H

#include "reader/extract/rows.h"

void sg_extract_lists(sg_extraction *extraction);

/* Only the tables whose rows have these names, with commas between them. */
void sg_extract_named(sg_extraction *extraction, const char *names);

#endif
