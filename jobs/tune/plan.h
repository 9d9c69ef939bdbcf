/* The phases of a tuning, in the order in which tune.c takes them (docs/tune.md). */
#ifndef SG_JOBS_TUNE_PLAN_H
#define SG_JOBS_TUNE_PLAN_H

#include "jobs/tune/surrogate_search.h"
#include "runtime/tune/errors.h"
#include "runtime/tune/queue.h"

/* Checks the stored runs, if there are any; then sets the noise and the reference. */
sg_status sg_preflight_run(sg_tune_state *state, sg_error *error);

/* Whether two runs differ by no more than two equal ones would. */
bool sg_runs_agree(const sg_tune_state *state, const sg_simulation *first,
                   const sg_simulation *second);

/* Chooses the reference, and runs it on case 1. If the simulator fails on a scheme of high order,
 * `fallback` serves, with more steps. */
sg_status sg_reference_choose(sg_tune_state *state, sg_tune_candidate *fallback, sg_error *error);

/* Runs the reference on the other fitted cases, and with half the steps to learn its own error. */
sg_status sg_reference_complete(sg_tune_state *state, sg_tune_candidate *fallback, sg_error *error);

/* Doubles the reference's steps while that helps, until its error is far below those that it
 * measures. */
sg_status sg_reference_refine(sg_tune_state *state, sg_error *error);

/* Lists the published schemes that may become the baseline: --baseline, or else those of the
 * problem's order, or of the nearest order that has any. */
sg_status sg_published_list(sg_tune_state *state, sg_error *error);

/* For ranks from 0 upward. Past the last, the list grows by the schemes of the next nearest order;
 * NULL if there are no more. */
sg_tune_candidate *sg_published_at(sg_tune_state *state, int rank);

/* An accurate one of a high order; NULL if there is none. */
sg_tune_candidate *sg_published_reference(sg_tune_state *state);

/* Runs the most promising of the list, and sets the baseline. */
sg_status sg_baseline_find(sg_tune_state *state, sg_error *error);

/* Runs those of the list that the surrogate expects to be better, and sets the baseline again. */
sg_status sg_baseline_revise(sg_tune_state *state, const sg_feature_map *map, sg_error *error);

/* How many probes are run at most. */
int sg_probes_most(const sg_surrogate_search *search);

/* Finds and runs schemes of the problem, unless an earlier call has finished that. */
sg_status sg_fitting_run(sg_surrogate_search *search, sg_error *error);

/* Of --runs: what the validation keeps for itself, where `spare` are not needed for the fit. */
int sg_validation_share(const sg_tune_state *state, int spare);

sg_status sg_validation_run(sg_validation *validation, sg_tune_state *state, sg_error *error);

/* Whether the reference is so unsure that no error can be measured against it. */
bool sg_reference_is_lost(const sg_tune_state *state);

/* Completes a tuning that has its names and its validation, and writes DIR/best.json. */
sg_status sg_report_tuning(sg_tuning *tuning, const sg_surrogate_search *search, sg_error *error);

#endif
