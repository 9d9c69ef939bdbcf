#ifndef SG_READER_EXTRACT_CALLS_H
#define SG_READER_EXTRACT_CALLS_H

#include "reader/extract/named_values.h"
#include "reader/extract/rows.h"

/* Statements such as drift(0.5 * h), and lists of such calls. */
void sg_harvest_runs(sg_harvest *harvest, sg_script *script, const sg_finds *finds);

#endif
