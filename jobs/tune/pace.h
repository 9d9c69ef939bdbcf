/* Tells the caller of a tuning the runs that are done, and the time that is left. */
#ifndef SG_JOBS_TUNE_PACE_H
#define SG_JOBS_TUNE_PACE_H

#include "runtime/tune/state.h"

/* So many runs and searches are still to come before the verdict. */
void sg_pace_expect(sg_lab *lab, int runs, double searches);

void sg_pace_note_run(sg_lab *lab, const sg_simulation *run);
void sg_pace_note_search(sg_lab *lab, double seconds, double searches);

/* Returns whether to stop. */
bool sg_pace_tell(sg_lab *lab);

/* A notice, which ends in the runs done and the time left. */
void sg_pace_say(sg_lab *lab, const char *format, ...) SG_PRINTF(2);

#endif
