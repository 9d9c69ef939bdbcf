/* What the commands print: reports on standard output, and progress on standard error. */
#ifndef SG_CLI_REPORT_REPORT_H
#define SG_CLI_REPORT_REPORT_H

#include "jobs/catalog.h"
#include "jobs/check.h"
#include "jobs/search/results.h"
#include "jobs/search/sweep.h"
#include "jobs/tune/tuning.h"
#include "runtime/compare/compare.h"
#include "runtime/observer.h"

#include <jansson.h>

/* Prints the value to standard output and releases it. */
void cli_print_json(json_t *value);

/* Prints users' UTF-8 text on one line of standard output, with '?' for each control code. */
void cli_print_safely(const char *text);

/* A job's progress on standard error: its notices, and on a terminal one line that is redrawn. */

/* Once a job comes to work that is worth saving, SIGINT and SIGTERM stop it through this observer
 * instead of ending the program. */
sg_observer *cli_observer(void);

/* From here on, in any case. */
void cli_catch_signals(void);

/* What `search`, `pair`, `list` and `merge` print. */

/* To standard output: a table of the results and the best one's coefficients, or JSON. */
void cli_results_print(const sg_results *results, bool is_json);

void cli_result_print_coefficients(const sg_result *result);

/* Of the figure in `lem`. */
const char *cli_result_measure_name(const sg_result *result);

/* A line on the structure under which the orders hold, if there is one. */
void cli_result_print_assumption(const sg_result *result);

/* The schemes of one case, or the best of each against its cost, as far as a search that ended with
 * this status has them. */
void cli_search_print(const sg_search_outcome *outcome, sg_status status, bool is_json);

void cli_check_print(const sg_check *check);

void cli_catalog_print(const sg_listing *listing);

void cli_comparison_print(const sg_comparison *comparison, const sg_trial *trials, int trial_count);

/* What `tune` prints. */
void cli_tuning_print(const sg_tuning *tuning);

#endif
