/* The catalog's schemes as the simulator can run them: lifted to its operators, and with those in
 * each of their orders. */
#ifndef SG_JOBS_TUNE_VARIANTS_H
#define SG_JOBS_TUNE_VARIANTS_H

#include "jobs/tune/request.h"
#include "jobs/tune/tuning.h"
#include "runtime/tune/least_steps.h"
#include "scheme/permutation.h"

/* A scheme with the simulator's operators, in the catalog's order of them. */
typedef struct {
    sg_scheme scheme;
    int index;             /* in the catalog; -1 for that of --baseline */
    int own_order;         /* under the structure that it was made for */
    int general_order;     /* for any operators */
    double error_constant; /* a norm of its leading error term; NAN until it is needed */
} sg_adapted_scheme;

typedef struct {
    sg_adapted_scheme *adapted;
    int arrangement; /* the number of its permutation */
    int order;
    double step_cost;
    bool is_baseline; /* it may become that: it is published, or the one of --baseline */
    bool is_allowed;  /* under --tolerance, by -p, -s, --ansatz and --outer */
    double error_constant;

    const sg_tune_candidate *candidate; /* NULL until it is needed */
    bool is_tried;
    sg_step_result last; /* what its runs have shown */
    bool is_confirmed;   /* that includes the held-out cases */
} sg_variant;

typedef struct {
    const sg_tune_request *request;
    sg_tune_candidates *candidates;
    sg_adapted_scheme *adapted;
    int adapted_count;
    sg_variant *items;
    int count;
} sg_variants;

/* Clear them whatever the outcome. */
sg_status sg_variants_init(sg_variants *variants, const sg_tune_request *request,
                           sg_tune_candidates *candidates, sg_error *error);
void sg_variants_clear(sg_variants *variants);

const sg_tune_candidate *sg_variant_candidate(const sg_variants *variants, sg_variant *variant);

/* Whether it has the problem's order, or a higher one. */
bool sg_variant_meets_order(const sg_variant *variant, const sg_problem *problem);

/* Whether a real or imaginary part is larger than the bound, unless that is 0. */
bool sg_table_exceeds(const sg_table *table, double bound);

bool sg_variant_is_strang(const sg_variant *variant);

/* Strang's scheme in the catalog's order of operators. */
sg_variant *sg_strang_variant(const sg_variants *variants);

/* NULL if the candidate is none of them. */
sg_variant *sg_variants_find(const sg_variants *variants, const sg_tune_candidate *candidate);

/* With its names and order, and NAN for the figures. */
sg_scheme_standing sg_variant_standing(const sg_variants *variants, const sg_variant *variant);

sg_standing_text sg_variant_label(const sg_variants *variants, const sg_variant *variant);

#endif
