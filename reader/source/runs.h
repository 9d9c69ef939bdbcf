/* Tables that are written as the flows that they apply. */
#ifndef SG_READER_SOURCE_RUNS_H
#define SG_READER_SOURCE_RUNS_H

#include "reader/source/finds.h"
#include "reader/source/transcript.h"

/* Statements such as drift(0.5 * h), and lists of such calls. */
void sg_harvest_runs(sg_harvest *harvest, sg_script *script, const sg_finds *finds);

#endif
