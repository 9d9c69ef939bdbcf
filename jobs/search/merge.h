/* The job `merge`. */
#ifndef SG_JOBS_SEARCH_MERGE_H
#define SG_JOBS_SEARCH_MERGE_H

#include "jobs/search/results.h"

typedef struct {
    const char *const *sources; /* folders */
    int count;
    const char *directory;
    int top;
} sg_merge_request;

/* Also writes best.json. Clear the results whatever the outcome; their title is NULL if nothing was
 * merged. */
sg_status sg_merge(sg_results *results, const sg_merge_request *request, sg_error *error);

#endif
