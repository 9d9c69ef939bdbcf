/* The scheme of --from, where it has more stages than the problem. */
#ifndef SG_JOBS_SEARCH_LONGER_ORIGIN_H
#define SG_JOBS_SEARCH_LONGER_ORIGIN_H

#include "jobs/search/task.h"

/* Shortens the scheme along the conditions, to a point of the task's model. That may compile the
 * kernels of the lengths on the way. SG_INVALID if it gets stuck, and SG_NEGATIVE if the observer
 * ends it. */
sg_status sg_origin_shorten(double *point, const sg_task *task, const sg_table *table,
                            sg_observer *observer, sg_error *error);

#endif
