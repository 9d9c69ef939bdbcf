/* A candidate is the table that one reading makes of a draft, with its sums and orders. The
 * candidates of a draft are compared by a score. */
#ifndef SG_READER_INTERPRET_CANDIDATE_H
#define SG_READER_INTERPRET_CANDIDATE_H

#include "reader/interpret/reading.h"

/* What is known beside the text. All may be 0. */
typedef struct {
    sg_reading words;
    int order;
    double tolerance;
    sg_structure_kind structure;
    bool is_processed;         /* the table is a core */
    bool is_language_doubtful; /* the file is in one that splitgen does not know */
} sg_hints;

typedef struct {
    sg_reading reading;
    sg_table table; /* as it is meant */
    bool begins_with_b;
    bool is_core;       /* so that its effective order counts */
    bool may_exchange;  /* no name says which operator is A */
    int bad_sums;       /* rows that are far from summing to 1 */
    double sum_error;   /* the farthest */
    const char *reason; /* why it is taken, if that is a guess; else NULL */

    bool is_measured; /* so that the rest is set */
    int order;        /* for any operators */
    int rkn_order;
    int exchanged_rkn_order; /* 0 unless it may be exchanged */
    bool is_generalized;     /* it has a higher order for a small perturbation */
} sg_candidate;

static inline bool sg_candidate_is(const sg_candidate *candidate, sg_reading words) {
    return (candidate->reading & words) == words;
}

/* By how much the sum of a row misses 1. */
double sg_table_sum_error(const sg_table *table, int row);

/* How many rows are far from summing to 1. `sum_error`, unless NULL, gets the farthest. */
int sg_table_bad_sums(double *sum_error, const sg_table *table);

/* False, with nothing to clear, if the reading gives no table. */
bool sg_candidate_init(sg_candidate *candidate, const sg_draft *draft, sg_reading reading,
                       const sg_hints *hints);
void sg_candidate_clear(sg_candidate *candidate);

void sg_candidate_measure(sg_candidate *candidate, double tolerance);

/* Under any structure. */
int sg_candidate_best_order(const sg_candidate *candidate);

/* Whether both apply the same exponentials, whichever operator is called A. */
bool sg_candidate_same(const sg_candidate *first, const sg_candidate *second);

/* "order 4, and 6 for drift and kick" or "no order: a sum is off by 0.2". It is measured. */
sg_phrase sg_candidate_phrase(const sg_candidate *candidate);

typedef struct {
    const sg_draft *draft;
    const sg_hints *hints;
    sg_candidate items[SG_MOST_READINGS];
    int count;
    sg_candidate *presumed; /* the reading that names, or the user, stand for; or NULL */
} sg_candidates;

sg_candidates *sg_candidates_new(const sg_draft *draft, const sg_hints *hints);
void sg_candidates_free(sg_candidates *all);

/* What wins a tie. */
bool sg_candidate_is_customary(const sg_candidates *all, const sg_candidate *candidate);

/* The order that the reading would give to nearly any numbers with these sums. */
int sg_candidate_trivial_order(const sg_candidates *all, const sg_candidate *candidate);

/* Whether what it takes for Strang steps may be a method and its adjoint. */
bool sg_candidate_may_be_adjoint(const sg_candidates *all, const sg_candidate *candidate);

/* Of a measured candidate; 0 if nothing supports it. */
int sg_candidate_score(const sg_candidates *all, const sg_candidate *candidate);

#endif
