/* The search, in memory, under any norm of a scheme's features. The features are the terms of log S
 * of the two leading degrees, in coordinates where the natural measure is the 2-norm. */
#ifndef SG_JOBS_TUNE_SURROGATE_SEARCH_H
#define SG_JOBS_TUNE_SURROGATE_SEARCH_H

#include "jobs/search/task.h"
#include "runtime/tune/state.h"

/* Stays where it was initialized. */
typedef struct {
    sg_task task;
    sg_driver driver;  /* of the untuned search */
    sg_matrix natural; /* takes the kernel's rows to the features */
    int features;
    int leading; /* how many are of the leading degree */
    sg_lab *lab;
    sg_observer relay;
} sg_scout;

/* Refuses what cannot be searched, and compiles nothing. Clear the scout whatever the outcome. */
sg_status sg_scout_init(sg_scout *scout, const sg_tune_request *request, sg_lab *lab,
                        sg_error *error);
void sg_scout_clear(sg_scout *scout);

/* Enters what `search` finds with the request's options. */
sg_status sg_scout_untuned(sg_entrant **untuned, sg_scout *scout, sg_error *error);

typedef struct {
    const sg_matrix *norm; /* the objective is |norm * features| */
    const char *name;      /* picks the random starts */
    double share;          /* of the effort of one round */
    const sg_table *known; /* a good scheme, around which it looks too; may be NULL */
    bool is_thorough;      /* it goes on while few islands agree on the best */
} sg_quest;

/* Initializes the findings, whatever the outcome. */
sg_status sg_scout_search(sg_findings *findings, sg_scout *scout, const sg_quest *quest,
                          sg_error *error);

/* A new array. */
double *sg_scout_features(const sg_scout *scout, const sg_table *table);

/* Sets the entrant's features, once. */
void sg_scout_examine(const sg_scout *scout, sg_entrant *entrant);

/* Enters the exact scheme of a finding; NULL if it has none. */
sg_entrant *sg_scout_enter(sg_scout *scout, const sg_finding *finding, sg_role role);

#endif
