/* What the two plans share of their first runs, which show whether the simulator can be tuned. */
#ifndef SG_JOBS_TUNE_PREFLIGHT_H
#define SG_JOBS_TUNE_PREFLIGHT_H

#include "jobs/tune/variant_choice.h"
#include "runtime/tune/simulator_checks.h"

/* So many runs may fail before one has worked. A blow-up shows a working simulator. */
enum { SG_MOST_FIRST_FAILURES = 3 };

/* Closes the queue because no first run has worked. `failed` is NULL if the budget allowed none. */
void sg_preflight_refuse(sg_queue *queue, const sg_simulation *failed, const char *if_unstable);

const sg_tune_candidate *sg_reference_of_order(const sg_variants *variants, int order);
const sg_tune_candidate *sg_usual_reference(const sg_variants *variants);

/* Sets the evaluator's count, size and noise of the values. */
void sg_preflight_learn_values(sg_evaluator *evaluator, const sg_first_runs *runs);

/* Leaves one fitted case if the simulator ignores CASE. */
void sg_preflight_check_cases(sg_evaluator *evaluator, const sg_first_runs *runs);

/* Notes that the simulator can be tuned, unless the queue has closed. */
void sg_preflight_conclude(const sg_evaluator *evaluator, double first_error);

#endif
