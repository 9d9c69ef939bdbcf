/* One campaign, from its problem to its results. */
#ifndef SG_JOBS_SEARCH_CASE_H
#define SG_JOBS_SEARCH_CASE_H

#include "cli/driver.h"
#include "jobs/search/results.h"

/* How long a search without a stopping option may take, with time left to report in a minute. */
#define CLI_PATIENCE_SECONDS 50.0

typedef struct {
    const sg_problem *problem;
    const sg_scheme *parent; /* of a pair; else NULL */
    const char *directory;
    double patience; /* in seconds */
} cli_case;

/* Resumes or begins the campaign, and writes its best.json. Finding nothing is SG_NEGATIVE. Clear
 * the results whatever the outcome; their title is NULL if no search took place. */
sg_status cli_case_search(cli_results *results, cli_driver *driver, const cli_case *wanted,
                          sg_error *error);

/* The same, and prints the results. */
sg_status cli_case_report(cli_driver *driver, const cli_case *wanted, sg_error *error);

#endif
