#ifndef SG_READER_EXTRACT_LISTS_H
#define SG_READER_EXTRACT_LISTS_H

#include "reader/extract/named_values.h"
#include "reader/extract/rows.h"

void sg_harvest_groups(sg_harvest *harvest, sg_script *script, const sg_finds *finds);

/* Only the tables whose rows have these names, with commas between them. */
void sg_harvest_named(sg_harvest *harvest, sg_script *script, const sg_finds *finds,
                      const char *names);

#endif
