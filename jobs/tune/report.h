/* Puts a tuning's schemes into its outcome, and the best into files. */
#ifndef SG_JOBS_TUNE_REPORT_H
#define SG_JOBS_TUNE_REPORT_H

#include "jobs/tune/variants.h"

/* Sets the result's names and order, and whether it is fitted. */
void sg_report_name_result(sg_tuning *tuning, const sg_variants *variants,
                           const sg_tune_candidate *result);

/* Sets the steps, cost and error of runs that were made. */
void sg_report_figures(sg_scheme_standing *standing, const sg_step_result *result, double error);

/* Appends a scheme to the results, once the tuning has its figures and doubts. Under --tolerance
 * it has steps of its own, and its objective is its cost; under --steps that is its ratio. */
void sg_report_add_scheme(sg_tuning *tuning, const sg_variants *variants,
                          const sg_tune_candidate *candidate, long steps, double objective);

/* Writes DIR/best.json, the same under a name that another request does not take, and the plot. */
sg_status sg_report_write(const sg_tuning *tuning, const sg_tune_request *request,
                          const sg_journal *journal, sg_error *error);

#endif
