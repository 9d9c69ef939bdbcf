/* The schemes that take part in a tuning. */
#ifndef SG_RUNTIME_TUNE_CANDIDATES_H
#define SG_RUNTIME_TUNE_CANDIDATES_H

#include "runtime/tune/notes.h"
#include "runtime/tune/simulation.h"

typedef struct {
    sg_scheme scheme;
    uint64_t key;
    double step_cost;
    double processing_cost; /* of the processor and its inverse */
    sg_scheme_origin origin;
} sg_tune_candidate;

static inline double sg_run_cost(const sg_tune_candidate *candidate, long steps) {
    return candidate->step_cost * (double)steps + candidate->processing_cost;
}

/* The steps that come to this cost; no whole number, as a rule. */
static inline double sg_steps_at_cost(const sg_tune_candidate *candidate, double cost) {
    return (cost - candidate->processing_cost) / candidate->step_cost;
}

/* Owns them. It begins with the first two members set, and the others zero. */
typedef struct {
    sg_table_form form;
    sg_costs costs;
    sg_tune_candidate **items;
    int count;
} sg_tune_candidates;

void sg_tune_candidates_clear(sg_tune_candidates *candidates);

/* Copies the scheme. One that the simulator cannot tell from an earlier one is that one. */
sg_tune_candidate *sg_tune_candidates_add(sg_tune_candidates *candidates, const sg_scheme *scheme);

#endif
