/* The first runs, which show whether the simulator can be tuned at all. */
#ifndef SG_JOBS_TUNE_PREFLIGHT_H
#define SG_JOBS_TUNE_PREFLIGHT_H

#include "runtime/tune/state.h"

/* Checks the stored runs, if there are any; then sets the noise and the reference. */
sg_status sg_vet_simulator(sg_lab *lab, sg_error *error);

/* Whether two runs differ by no more than two equal ones would. */
bool sg_runs_agree(const sg_lab *lab, const sg_simulation *first, const sg_simulation *second);

#endif
