/* What `search`, `pair`, `list` and `merge` print. */
#ifndef SG_CLI_REPORT_RESULTS_H
#define SG_CLI_REPORT_RESULTS_H

#include "jobs/search/results.h"

/* A new reference. */
json_t *cli_result_json(const cli_result *result);

/* To standard output: a table of the results and the best one's coefficients, or JSON. */
void cli_results_print(const cli_results *results, bool is_json);

void cli_result_print_coefficients(const cli_result *result);

/* Writes DIRECTORY/best.json. */
sg_status cli_result_write_best(const char *directory, const cli_result *result, sg_error *error);

#endif
