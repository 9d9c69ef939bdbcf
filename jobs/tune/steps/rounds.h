/* Fits the surrogate and runs the schemes that minimize it, in turn. */
#ifndef SG_JOBS_TUNE_STEPS_ROUNDS_H
#define SG_JOBS_TUNE_STEPS_ROUNDS_H

#include "jobs/tune/steps/surrogate_search.h"

/* One round, around the best scheme so far. Returns whether it found any worth running. */
bool sg_round_run(sg_surrogate_search *search, const sg_workload *workload,
                  const sg_tune_candidate *baseline, const sg_tune_candidate *best, int round);

/* Tells the progress after a numbered part of the work, and returns the best ratio. */
double sg_tell_best_ratio(const sg_surrogate_search *search, const sg_workload *workload,
                          const sg_tune_candidate *baseline, const char *part, int number);

/* A scheme is worth its runs if it is foreseen to have at most this share of the best error. */
#define SG_WORTHWHILE 0.98

#endif
