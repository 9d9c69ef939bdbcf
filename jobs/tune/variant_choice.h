/* Chooses among the catalog's schemes before any is run: by their order and their leading error
 * term. */
#ifndef SG_JOBS_TUNE_VARIANT_CHOICE_H
#define SG_JOBS_TUNE_VARIANT_CHOICE_H

#include "jobs/tune/variants.h"

/* The cost at which the norm of its leading error term comes to 1. */
double sg_variant_unit_cost(const sg_variants *variants, sg_variant *variant);

/* How far a variant is from what is wanted; INT_MAX rules it out. */
typedef int sg_variant_distance(const sg_variant *variant, const sg_tune_request *request,
                                int order);

/* Of the nearest, the one with the least unit cost; NULL if there is none. */
sg_variant *sg_variants_nearest(const sg_variants *variants, sg_variant_distance *distance,
                                int order);

/* As a baseline for this order, under the problem's structure. */
int sg_distance_as_baseline(const sg_variant *variant, const sg_tune_request *request, int order);

/* The same, for those that have not been tried. */
int sg_distance_if_untried(const sg_variant *variant, const sg_tune_request *request, int order);

/* As a reference of this order. */
int sg_distance_as_reference(const sg_variant *variant, const sg_tune_request *request, int order);

#endif
