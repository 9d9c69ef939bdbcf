/* A campaign's best findings, as ranked results. */
#ifndef SG_JOBS_SEARCH_RESULTS_H
#define SG_JOBS_SEARCH_RESULTS_H

#include "jobs/search/finding_scheme.h"
#include "jobs/search/result.h"

/* `sg_results results = {0}` is empty. */
typedef struct {
    char *title; /* the problem and the options */
    sg_measure measure;
    int64_t starts;
    int64_t islands;
    /* Some islands began at the scheme of --from, so they are not independent. */
    bool has_given_start;
    int distinct;
    sg_result *items;
    int count;
    sg_error caveat; /* says so if the first has only the digits of a double; else empty */
} sg_results;

/* Takes `count` results from rank `first` (0 is the best) on, and refines the first of them. */
void sg_results_init(sg_results *results, const sg_campaign *campaign, const sg_task *task,
                     int first, int count);

/* The same for a campaign that was read from a folder, whose specification may make no sense. */
sg_status sg_results_of_stored(sg_results *results, const sg_campaign *campaign,
                               const char *directory, int first, int count, sg_error *error);
sg_status sg_results_read(sg_results *results, const char *directory, int first, int count,
                          sg_error *error);
void sg_results_clear(sg_results *results);

#endif
