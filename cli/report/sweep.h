#ifndef SG_CLI_REPORT_SWEEP_H
#define SG_CLI_REPORT_SWEEP_H

#include "jobs/search/sweep.h"

/* The best scheme of each case against its cost, as a table or as JSON. */
void cli_sweep_print(const cli_sweep *sweep);

#endif
