/* What `search`, `pair`, `list` and `merge` print. */
#ifndef SG_CLI_REPORT_RESULTS_H
#define SG_CLI_REPORT_RESULTS_H

#include "jobs/search/results.h"

/* To standard output: a table of the results and the best one's coefficients, or JSON. */
void cli_results_print(const sg_results *results, bool is_json);

void cli_result_print_coefficients(const sg_result *result);

/* Of the figure in `lem`. */
const char *cli_result_measure_name(const sg_result *result);

/* A line on the structure under which the orders hold, if there is one. */
void cli_result_print_assumption(const sg_result *result);

#endif
