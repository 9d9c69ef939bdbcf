/* The search, in memory, under any norm of a scheme's features. */
#ifndef SG_JOBS_TUNE_STEPS_SURROGATE_SEARCH_H
#define SG_JOBS_TUNE_STEPS_SURROGATE_SEARCH_H

#include "jobs/search/task.h"
#include "jobs/tune/request.h"
#include "runtime/tune/surrogate.h"

/* Stays where it was initialized. */
typedef struct {
    sg_task task;
    sg_driver driver; /* of the untuned search */
    sg_feature_map map;
    const sg_tune_request *request;
    const char *title; /* of the problem and its restrictions */
    sg_queue *queue;   /* a search that fails or is stopped closes it */
    sg_tune_candidates *candidates;
    sg_observer relay;
    int64_t starts; /* of all searches, as is the next */
    int64_t islands;
} sg_surrogate_search;

/* Refuses what cannot be searched, and compiles nothing. Clear the search whatever the outcome. */
sg_status sg_surrogate_search_init(sg_surrogate_search *search, const sg_tune_request *request,
                                   const char *title, sg_queue *queue,
                                   sg_tune_candidates *candidates, sg_error *error);
void sg_surrogate_search_clear(sg_surrogate_search *search);

/* Adds to the candidates what `search` finds with the request's options; NULL if that is nothing.
 */
const sg_tune_candidate *sg_surrogate_search_untuned(sg_surrogate_search *search);

typedef struct {
    const sg_matrix *norm; /* the objective is |norm * features| */
    const char *name;      /* picks the random starts */
    double share;          /* of the effort of one round */
    const sg_table *known; /* a good scheme, around which it looks too; may be NULL */
    bool is_thorough;      /* it goes on while few islands agree on the best */
} sg_norm_request;

/* Initializes the findings, whatever the outcome. */
void sg_surrogate_search_run(sg_findings *findings, sg_surrogate_search *search,
                             const sg_norm_request *request);

/* Adds the exact scheme of a finding; NULL if it has none. */
const sg_tune_candidate *sg_surrogate_search_add(sg_surrogate_search *search,
                                                 const sg_finding *finding, sg_origin_kind kind);

/* Notes that the candidate is a scheme of the problem. */
void sg_surrogate_search_mark(const sg_surrogate_search *search, sg_tune_candidate *candidate,
                              sg_scheme_origin origin);

#endif
