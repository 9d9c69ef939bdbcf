/* The job `search`. */
#ifndef SG_JOBS_SEARCH_PROBLEMS_H
#define SG_JOBS_SEARCH_PROBLEMS_H

#include "jobs/search/sweep.h"

/* A set of orders or stage counts, ascending. */
typedef struct {
    int values[SG_MAX_STAGES];
    int count;
} sg_range;

typedef struct {
    sg_problem problem; /* each case has its own order and stages */
    sg_range orders;
    sg_range stages;
    sg_criteria criteria;
    sg_effort effort;
} sg_search_request;

/* Searches one problem, or a sweep of several. Clear the outcome whatever the outcome. */
sg_status sg_search(sg_search_outcome *outcome, const sg_search_request *request,
                    const sg_host *host, sg_error *error);

#endif
