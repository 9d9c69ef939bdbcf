/* What the jobs find, as JSON: for --json and for the library alike. Each is a new reference. */
#ifndef SG_JOBS_REPORTS_REPORTS_H
#define SG_JOBS_REPORTS_REPORTS_H

#include "jobs/catalog.h"
#include "jobs/certify.h"
#include "jobs/check.h"
#include "jobs/compare.h"
#include "jobs/kernel_folder.h"
#include "jobs/observe.h"
#include "jobs/search/sweep.h"
#include "jobs/tune/tuning.h"

json_t *sg_certificate_to_json(const sg_certificate *certificate);
json_t *sg_check_to_json(const sg_check *check);
json_t *sg_compare_job_to_json(const sg_compare_job *compared);
json_t *sg_generated_kernel_to_json(const sg_generated_kernel *kernel);
json_t *sg_listing_to_json(const sg_listing *listing);
json_t *sg_observation_to_json(const sg_observation *observation);
json_t *sg_results_to_json(const sg_results *results);
json_t *sg_tuning_to_json(const sg_tuning *tuning);

/* NULL if no search took place. */
json_t *sg_search_outcome_to_json(const sg_search_outcome *outcome);

#endif
