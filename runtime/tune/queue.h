/* Orders runs within --runs, and has them made. */
#ifndef SG_RUNTIME_TUNE_QUEUE_H
#define SG_RUNTIME_TUNE_QUEUE_H

#include "runtime/tune/state.h"

/* How many more may be ordered before the verdict's share is touched. */
int sg_orders_left(const sg_lab *lab);

/* Unless the run is made or ordered already, or --runs is used up. */
void sg_order_run(sg_lab *lab, const sg_entrant *entrant, long steps, int case_number);

/* Makes the runs that are ordered, those that fail a second time, and keeps each in the journal.
 * Fails if the simulator is at fault, but not if a run is. */
sg_status sg_orders_fill(sg_lab *lab, sg_error *error);

/* Orders one run and makes it. The run stays NULL if --runs is used up. */
sg_status sg_orders_fill_one(const sg_simulation **run, sg_lab *lab, const sg_entrant *entrant,
                             long steps, int case_number, sg_error *error);

/* Of those that have succeeded on this case, or on any if it is 0; NULL if none has. */
const sg_simulation *sg_quickest_run(const sg_lab *lab, int case_number);

/* Makes a successful run once more, as lab->repeat. A check is not counted in --runs. */
sg_status sg_orders_repeat(sg_lab *lab, const sg_simulation *run, bool is_check, sg_error *error);

/* Gives the failed runs of earlier calls another try, which is not counted in --runs. */
sg_status sg_orders_retry_stored(sg_lab *lab, sg_error *error);

/* Sets "the simulator ...", with the command of this run and its standard error. */
sg_status sg_blame(const sg_lab *lab, const sg_simulation *run, sg_error *error, const char *format,
                   ...) SG_PRINTF(4);

/* Blames it for giving another number of values in the second run. */
sg_status sg_blame_count(const sg_lab *lab, const sg_simulation *first, const sg_simulation *second,
                         sg_error *error);

#endif
