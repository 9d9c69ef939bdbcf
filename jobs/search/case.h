/* One campaign, from its problem to its results. */
#ifndef SG_JOBS_SEARCH_CASE_H
#define SG_JOBS_SEARCH_CASE_H

#include "jobs/search/driver.h"
#include "jobs/search/results.h"

/* How long a search without a stopping option may take, with time left to report in a minute. */
#define SG_DEFAULT_SECONDS 50.0

typedef struct {
    const sg_problem *problem;
    const sg_scheme *parent; /* of a pair; else NULL */
    const char *directory;   /* NULL keeps the campaign in memory */
    double default_seconds;  /* in seconds */
} sg_case;

/* The case's task with its model, unless it is too large to search. On failure there is nothing to
 * clear. */
sg_status sg_case_task(sg_task *task, const sg_case *wanted, const sg_criteria *criteria,
                       sg_error *error);

/* Resumes or begins the campaign, and writes its best.json. Finding nothing is SG_NEGATIVE. Clear
 * the results whatever the outcome; their title is NULL if no search took place. */
sg_status sg_case_search(sg_results *results, const sg_driver *driver, const sg_case *wanted,
                         sg_error *error);

#endif
