/* Whether the simulator is still the one that made the stored runs. */
#ifndef SG_RUNTIME_TUNE_RESUME_H
#define SG_RUNTIME_TUNE_RESUME_H

#include "runtime/tune/queue.h"

/* Repeats one stored run of each case that may be read, and tries the failed ones again. */
void sg_resume_check(sg_queue *queue, int fitted_cases, int held_out_cases);

/* After a fault in the first runs: they would stand in the way of the mended simulator. */
void sg_resume_forget_faulty(sg_journal *journal);

#endif
