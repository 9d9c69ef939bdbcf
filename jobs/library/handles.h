/* What stands behind the opaque handles of <splitgen/splitgen.h>. */
#ifndef SG_JOBS_LIBRARY_HANDLES_H
#define SG_JOBS_LIBRARY_HANDLES_H

#include "base/options.h"
#include "jobs/library/call_thread.h"
#include "reader/provenance.h"
#include "runtime/observer.h"

/* A table in doubles, so that reading it computes nothing on the caller's thread. */
typedef struct {
    double *real;
    double *imaginary;
} sg_rounded_table;

struct splitgen_scheme {
    sg_scheme scheme;
    char *source; /* what a command line would call it */
    char *json;
    sg_provenance provenance;
    sg_rounded_table table;
    sg_rounded_table processor;
};

/* Takes over the scheme and leaves it empty. Without a source, it goes by its name. */
splitgen_scheme *sg_scheme_handle(sg_scheme *scheme, const char *source);

/* One call of the library. */
typedef struct {
    const splitgen_scheme *const *schemes; /* its arguments */
    int scheme_count;
    const char *const *directories;
    int directory_count;
    const char *text;
    size_t length;
    splitgen_simulator *simulate;
    void *context;
    sg_settings settings; /* these are set by sg_library_call_run */
    sg_scheme scheme; /* a copy of the only argument, under the structure that the options name */
    sg_observer observer;
    sg_call_thread *thread;
    sg_error *error;
    splitgen_scheme *result; /* and these by the call's action */
    json_t *report;
    sg_text output; /* where there is no report */
} sg_library_call;

/* Reads the job's options against the lists, acts, and leaves the outcome in the job. `result` and
 * `job` may be NULL. */
splitgen_status sg_library_call_run(splitgen_scheme **result, splitgen_job *job,
                                    sg_library_call *call, const sg_option *const *lists,
                                    sg_status (*act)(sg_library_call *));

#endif
