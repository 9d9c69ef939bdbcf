/* A campaign's subject, worked out: every rank and every reader builds it from the same text. */
#ifndef SG_JOBS_SEARCH_TASK_H
#define SG_JOBS_SEARCH_TASK_H

#include "jobs/options/search.h"
#include "runtime/campaign/campaign.h"
#include "runtime/kernel/cache.h"

/* Points into itself, so it stays where it was initialized. */
typedef struct {
    sg_subject subject;
    sg_system system;
    cli_wish wish;
    sg_scheme parent; /* of a pair */

    sg_words rows; /* these are set by the two later steps */
    sg_model model;
    sg_loaded_kernel loaded;
} cli_job;

/* Reads the three texts of a subject. On failure there is nothing to clear. */
sg_status cli_job_init(cli_job *job, const char *problem, const char *options, const char *parent,
                       sg_error *error);
void cli_job_clear(cli_job *job);

/* Builds the model, and completes the subject. */
sg_status cli_job_model(cli_job *job, sg_error *error);

/* Gives the model its kernel: `linked`, if that is not NULL and has the rows, else a compiled one.
 */
sg_status cli_job_load(cli_job *job, const splitgen_kernel *linked, const atomic_bool *stop,
                       sg_error *error);

#endif
