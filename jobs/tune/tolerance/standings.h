/* Under --tolerance: what the catalog's schemes cost, beside the result. */
#ifndef SG_JOBS_TUNE_TOLERANCE_STANDINGS_H
#define SG_JOBS_TUNE_TOLERANCE_STANDINGS_H

#include "jobs/tune/tolerance/cheapest.h"

/* Sets the tuning's figures of Strang's scheme, which may still become the best. */
const sg_variant *sg_measure_strang(sg_tuning *tuning, sg_cheapest *cheapest,
                                    const sg_variants *variants);

/* Sets the tuning's ranking. Returns the catalog's cheapest scheme, published or not. */
const sg_variant *sg_list_ranking(sg_tuning *tuning, const sg_cheapest *cheapest,
                                  const sg_variants *variants);

#endif
