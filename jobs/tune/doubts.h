/* When a tuning is not to be believed, or only so far. */
#ifndef SG_JOBS_TUNE_DOUBTS_H
#define SG_JOBS_TUNE_DOUBTS_H

#include "jobs/tune/tuning.h"

/* Whether the reference is so unsure that no error can be measured against it. */
bool sg_reference_is_lost(const sg_lab *lab);

/* From the tuning's figures. */
void sg_doubts_raise(sg_tuning *tuning, const sg_lab *lab);

#endif
