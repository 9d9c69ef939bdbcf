/* The published scheme that is best on the simulator, at equal cost. */
#ifndef SG_JOBS_TUNE_BASELINE_H
#define SG_JOBS_TUNE_BASELINE_H

#include "runtime/tune/state.h"

/* Runs the most promising contenders, and sets the baseline. */
sg_status sg_baseline_find(sg_lab *lab, sg_error *error);

/* Runs one more, which becomes the baseline if it is better. */
sg_status sg_baseline_challenge(sg_lab *lab, const sg_entrant *contender, sg_error *error);

#endif
