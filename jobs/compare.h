/* The job `compare`. */
#ifndef SG_JOBS_COMPARE_H
#define SG_JOBS_COMPARE_H

#include "runtime/compare/compare.h"
#include "runtime/observer.h"

typedef struct {
    sg_comparison comparison;    /* but for its schemes */
    bool is_chosen[SG_TESTBEDS]; /* by name; if none is, the schemes' structure chooses */
    bool wants_all;              /* that fit the schemes */
    const char *plot;            /* an SVG file to write, or NULL */
} sg_compare_request;

/* Points into itself, so it stays where it is. `sg_compare_job compared = {0}` is empty. */
typedef struct {
    sg_scheme schemes[SG_MAX_COMPARED];
    char *sources[SG_MAX_COMPARED];
    int count;
    sg_comparison comparison;
    sg_trial *trials;
    int trial_count; /* 0 unless there is something to show */
} sg_compare_job;

void sg_compare_job_clear(sg_compare_job *compared);

/* Takes a copy. A scheme goes by its source where it has no name, or shares it with another. */
sg_status sg_compare_job_add(sg_compare_job *compared, const sg_scheme *scheme, const char *source,
                             sg_error *error);

sg_status sg_compare_job_run(sg_compare_job *compared, const sg_compare_request *request,
                             sg_observer *observer, sg_error *error);

#endif
