/* What a command that searches sets up once: signals, the clock, and the ranks. */
#ifndef SG_CLI_DRIVER_H
#define SG_CLI_DRIVER_H

#include "jobs/search/task.h"
#include "runtime/parallel/cluster.h"

typedef struct {
    const cli_arguments *arguments;
    cli_effort effort;
    const splitgen_kernel *linked; /* in a generated solver; else NULL */
    sg_cluster cluster;
    const atomic_bool *interrupt; /* raised by SIGINT and SIGTERM */
    sg_scheme from;               /* of --from */
} cli_driver;

/* Rank 0 runs `lead`. The other ranks work on whatever it searches. */
sg_status cli_driver_run(const cli_arguments *arguments, const splitgen_kernel *linked,
                         sg_status (*lead)(cli_driver *, sg_error *), sg_error *error);

/* From here on, the signals raise `interrupt` instead of ending the program. */
void cli_driver_catch_signals(void);

/* Offers the other ranks a part in the work of these workers. */
void cli_driver_offer(cli_driver *driver, const sg_workers *workers);

#endif
