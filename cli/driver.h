/* What a command that searches does around its job: the ranks, and the report. */
#ifndef SG_CLI_DRIVER_H
#define SG_CLI_DRIVER_H

#include "jobs/options/search.h"

/* Reads a request and runs its job. */
typedef sg_status cli_search_job(sg_search_outcome *outcome, const sg_settings *settings,
                                 const sg_host *host, sg_error *error);

/* Rank 0 runs `job` and prints what it finds. The other ranks work on whatever it searches. */
sg_status cli_driver_run(const sg_settings *settings, const splitgen_kernel *linked,
                         cli_search_job *job, sg_error *error);

/* Searches what the options say, or the problem of the host's kernel if it has one. */
cli_search_job cli_search_schemes;

#endif
