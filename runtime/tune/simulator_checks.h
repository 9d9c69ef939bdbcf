/* Looks for the usual faults of a simulator. One that is found closes the queue. */
#ifndef SG_RUNTIME_TUNE_SIMULATOR_CHECKS_H
#define SG_RUNTIME_TUNE_SIMULATOR_CHECKS_H

#include "runtime/tune/errors.h"

/* The runs that the checks read, all of case 1. */
typedef struct {
    const sg_tune_candidate *candidate;
    const sg_simulation *first;  /* of that candidate */
    const sg_simulation *second; /* of another table at the same steps; may be NULL */
    const sg_simulation *finer;  /* far more accurate than the first */
} sg_first_runs;

/* What their printed digits lose, as a root mean square. */
double sg_first_runs_coarseness(const sg_first_runs *runs);

/* Repeats the run, and notes the noise, unless that is known. */
void sg_check_noise(sg_queue *queue, const sg_simulation *first);

/* That the simulator reads TABLE. */
void sg_check_table_is_used(sg_queue *queue, const sg_first_runs *runs);

/* That it reads STEPS: a scheme of low order must change with them. */
void sg_check_steps_are_used(sg_queue *queue, const sg_tune_candidate *candidate, long steps);

/* That its digits and its noise leave the first run's error to be seen. */
void sg_check_precision(sg_queue *queue, const sg_first_runs *runs);

/* That two schemes which are off in just the same way are so by chance. */
void sg_check_shared_error(const sg_evaluator *evaluator, const sg_first_runs *runs);

/* That a short scheme, with these steps and with more, tends to the reference. A difference below
 * `harmless`, a root mean square, does not count. */
void sg_check_all_stages_are_used(const sg_evaluator *evaluator, const sg_tune_candidate *candidate,
                                  long steps, long more_steps, double harmless);

/* The least divisor of `regular` whose multiples the simulator takes as STEPS without missing its
 * output times by more than `harmless`; 0 if runs are too few to tell. */
long sg_find_step_unit(const sg_evaluator *evaluator, long regular, double harmless);

/* That it takes the evaluator's unit in this way. */
void sg_check_step_unit(const sg_evaluator *evaluator, double harmless);

#endif
