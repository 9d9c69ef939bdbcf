/* The job `conditions`. */
#ifndef SG_JOBS_CONDITIONS_H
#define SG_JOBS_CONDITIONS_H

#include "algebra/problem/system.h"
#include "gen/conditions/formats.h"
#include "runtime/observer.h"

typedef struct {
    sg_system system;
    sg_conditions_format format;
    bool has_leading;
    long max_terms;
    const char *path; /* as for sg_output_open */
} sg_conditions_request;

/* Streams the polynomials to the request's path, or appends them to `text` if that is not NULL.
 * SG_NEGATIVE if the observer stops it; a file is then left as it was. */
sg_status sg_conditions_write(sg_text *text, const sg_conditions_request *request,
                              sg_observer *observer, sg_error *error);

#endif
