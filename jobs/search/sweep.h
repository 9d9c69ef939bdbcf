/* Several campaigns under one folder, and one table of their best schemes. */
#ifndef SG_JOBS_SEARCH_SWEEP_H
#define SG_JOBS_SEARCH_SWEEP_H

#include "jobs/search/case.h"

typedef struct {
    char *name; /* of its folder */
    int order;
    int stages;
    cli_results results;
    char *remark; /* why it has no result, or NULL */
} cli_sweep_case;

typedef struct {
    cli_driver *driver;
    const char *directory;
    cli_sweep_case *cases;
    int count;
    bool has_searched;
} cli_sweep;

void cli_sweep_clear(cli_sweep *sweep);
void cli_sweep_skip(cli_sweep *sweep, const char *name, int order, int stages, const char *reason);

/* Searches one case in the folder `name`, unless the sweep was interrupted. Only a failure of the
 * environment or a folder that holds something else ends the sweep. */
sg_status cli_sweep_search(cli_sweep *sweep, const char *name, cli_case wanted, sg_error *error);

/* The case with the best result, the earliest of equals; NULL if none found a scheme. */
const cli_sweep_case *cli_sweep_best(const cli_sweep *sweep);

/* Prints the table, and fails if it holds no scheme. */
sg_status cli_sweep_report(const cli_sweep *sweep, sg_error *error);

#endif
