#ifndef SG_JOBS_SEARCH_PAIRS_H
#define SG_JOBS_SEARCH_PAIRS_H

#include "cli/driver.h"

/* Gives the scheme that the driver's operand names a partner, and prints the results. */
sg_status cli_search_pairs(cli_driver *driver, sg_error *error);

#endif
