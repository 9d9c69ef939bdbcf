/* A problem of `compare` as a simulator. One case here is as many starts as `compare` takes. */
#ifndef SG_JOBS_TUNE_BUILTIN_H
#define SG_JOBS_TUNE_BUILTIN_H

#include "jobs/tune/request.h"

/* `sg_builtin builtin = {0}` is empty. */
typedef struct {
    const sg_tune_request *request;
    sg_simulator *starts; /* each is made when it is first run */
    int count;
} sg_builtin;

/* Refuses a problem that the testbed cannot run. Clear it whatever the outcome. */
sg_status sg_builtin_init(sg_builtin *builtin, const sg_tune_request *request, sg_error *error);
void sg_builtin_clear(sg_builtin *builtin);

/* An sg_simulate, whose context is the builtin. */
long sg_builtin_simulate(double *values, const sg_scheme *scheme, long steps, int case_number,
                         void *context);

#endif
