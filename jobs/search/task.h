/* A campaign's specification, worked out: every rank and every reader builds it from the same text.
 */
#ifndef SG_JOBS_SEARCH_TASK_H
#define SG_JOBS_SEARCH_TASK_H

#include "jobs/search/criteria.h"
#include "runtime/campaign/campaign.h"
#include "runtime/kernel/cache.h"

/* Points into itself, so it stays where it was initialized. */
typedef struct {
    sg_campaign_spec spec;
    sg_system system;
    sg_criteria criteria;
    sg_scheme parent; /* of a pair */

    sg_forms rows; /* these are set by the two later steps */
    sg_model model;
    sg_loaded_kernel loaded;
} sg_task;

/* Reads the three texts of a specification. On failure there is nothing to clear. */
sg_status sg_task_init(sg_task *task, const char *problem, const char *options, const char *parent,
                       sg_error *error);
void sg_task_clear(sg_task *task);

/* Builds the model, and completes the specification. */
sg_status sg_task_model(sg_task *task, sg_error *error);

/* Gives the model its kernel: `linked`, if that is not NULL and has the rows, else a compiled one.
 * SG_NEGATIVE if the observer or the deadline ends the compiler. */
sg_status sg_task_load(sg_task *task, const splitgen_kernel *linked, double deadline,
                       sg_observer *observer, sg_error *error);

#endif
