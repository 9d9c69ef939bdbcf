#ifndef SG_CLI_REPORT_SWEEP_H
#define SG_CLI_REPORT_SWEEP_H

#include "jobs/search/sweep.h"

/* The schemes of one case, or the best of each against its cost, as far as a search that ended with
 * this status has them. */
void cli_search_print(const sg_search_outcome *outcome, sg_status status, bool is_json);

#endif
