/* Under --tolerance: fits schemes of several lengths directly, each with fewer and fewer steps, and
 * gives the runs to the one that promises the least cost (docs/tune-method.md). */
#ifndef SG_JOBS_TUNE_TOLERANCE_FITTING_H
#define SG_JOBS_TUNE_TOLERANCE_FITTING_H

#include "jobs/tune/tolerance/cheapest.h"

typedef struct {
    bool is_cut_short;    /* by the budget, while a fit still had a chance */
    bool lacks_values;    /* a fit was left out, since it would have more parameters than data */
    double worst_overfit; /* the most by which a fit's error was larger on a held-out case */
} sg_tolerance_fit_facts;

sg_tolerance_fit_facts sg_tolerance_fit(sg_cheapest *cheapest, const sg_variants *variants);

#endif
