/* The job `pair`. */
#ifndef SG_JOBS_SEARCH_PAIRS_H
#define SG_JOBS_SEARCH_PAIRS_H

#include "jobs/search/pair_plan.h"
#include "jobs/search/sweep.h"

typedef struct {
    sg_partner partner;
    const char *source; /* of the parent: it names the folder if the parent has no name */
    sg_criteria criteria;
    sg_effort effort;
} sg_pair_request;

/* Writes the best pair to best.json in the outcome's folder. Clear the outcome whatever the
 * outcome.
 */
sg_status sg_pair_search(sg_search_outcome *outcome, const sg_pair_request *request,
                         const sg_host *host, sg_error *error);

#endif
