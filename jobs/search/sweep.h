/* Several campaigns under one folder, and one table of their best schemes. */
#ifndef SG_JOBS_SEARCH_SWEEP_H
#define SG_JOBS_SEARCH_SWEEP_H

#include "jobs/search/case.h"

typedef struct {
    char *name; /* of its folder */
    int order;
    int stages;
    sg_results results;
    char *remark; /* why it has no result, or NULL */
} sg_sweep_case;

typedef struct {
    const char *directory;
    bool is_of_pairs;
    sg_sweep_case *cases;
    int count;
    bool has_searched;
    bool is_complete; /* there is a table to show */
} sg_sweep;

void sg_sweep_clear(sg_sweep *sweep);
void sg_sweep_skip(sg_sweep *sweep, const char *name, int order, int stages, const char *reason);

/* Searches one case in the folder `name`, unless the sweep was interrupted. Only a failure of the
 * environment or a folder that holds something else ends the sweep. */
sg_status sg_sweep_search(sg_sweep *sweep, const sg_driver *driver, const char *name,
                          sg_case wanted, sg_error *error);

/* The case with the best result, the earliest of equals; NULL if none found a scheme. */
const sg_sweep_case *sg_sweep_best(const sg_sweep *sweep);

/* Fails if the sweep holds no scheme. */
sg_status sg_sweep_conclude(sg_sweep *sweep, const sg_observer *observer, sg_error *error);

/* Of a case that found a scheme: the higher, the less error for the work. NAN for `energy`, which
 * follows no power of the step size. */
double sg_sweep_efficiency(const sg_sweep_case *item);

/* What a search for schemes or for pairs comes back with. `sg_search_outcome outcome = {0}` is
 * empty. */
typedef struct {
    char *directory;
    sg_results results; /* if there was one case */
    sg_sweep sweep;     /* if there were several */
} sg_search_outcome;

void sg_search_outcome_clear(sg_search_outcome *outcome);

/* NULL if nothing was found. */
const sg_result *sg_search_outcome_best(const sg_search_outcome *outcome);

#endif
