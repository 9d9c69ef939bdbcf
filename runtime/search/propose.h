#ifndef SG_RUNTIME_SEARCH_PROPOSE_H
#define SG_RUNTIME_SEARCH_PROPOSE_H

#include "base/random.h"
#include "runtime/search/descent.h"
#include "runtime/search/pool.h"

/* Equal steps, which meet the conditions of the first degree, plus noise of this size. */
void sg_propose_near_even(double *point, const sg_model *model, double spread, sg_random *random);

/* Sets the point and the weight of a start: at random, or as a variation of the parents. Of several
 * candidates it takes that with the least merit. */
void sg_propose(sg_start *start, sg_lanes *lanes, const sg_pool *parents, int candidates,
                sg_random random);

#endif
