/* Under --tolerance: fits schemes of several lengths directly, each with fewer and fewer steps, and
 * gives the runs to the one that promises the least cost (docs/tune-method.md). */
#ifndef SG_JOBS_TUNE_TOLERANCE_FITTING_H
#define SG_JOBS_TUNE_TOLERANCE_FITTING_H

#include "jobs/tune/tolerance/cheapest.h"

/* What may have kept the search from a cheaper scheme. */
typedef struct {
    bool ignores_case;
    bool is_cut_short; /* by the budget, while a scheme or a fit still had a chance */
    bool lacks_values; /* a fit with a chance was left out, since it has too many parameters for the
                          data */
    double worst_overfit; /* the most by which a fit's error was larger on a held-out case */
} sg_search_facts;

void sg_tolerance_fit(sg_search_facts *facts, sg_cheapest *cheapest, const sg_variants *variants);

#endif
