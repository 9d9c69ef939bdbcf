/* Each call of the library works on a thread of its own, while the caller's thread waits and runs
 * the callbacks. So the work, and every thread that it starts, has the default floating-point
 * environment and keeps the directory in which the call began; and nothing of the caller's has to
 * be changed and put back. */
#ifndef SG_JOBS_LIBRARY_CALL_THREAD_H
#define SG_JOBS_LIBRARY_CALL_THREAD_H

#include "base/error.h"

typedef struct sg_call_thread sg_call_thread;

/* Returns when `work` has. SG_ENVIRONMENT if no thread can be started for it. */
sg_status sg_call_thread_run(void (*work)(sg_call_thread *thread, void *argument), void *argument,
                             sg_error *error);

/* For `work`: runs a function on the caller's thread, and waits for it. */
void sg_call_thread_call_back(sg_call_thread *thread, void (*function)(void *argument),
                              void *argument);

#endif
