/* Carries many starts downhill at once, one in each vector lane.
 *
 * Each minimizes violation + weight * error while the weight falls. At a large weight the landscape
 * is smooth and leads towards small errors; as the weight falls, the minimum moves onto the
 * conditions. At every weight, violation / weight + error bounds the squared objective of the basin
 * from below, so most starts can be given up early. */
#ifndef SG_RUNTIME_SEARCH_DESCENT_H
#define SG_RUNTIME_SEARCH_DESCENT_H

#include "runtime/search/lanes/lanes.h"
#include "runtime/search/pool.h"

#include <stdatomic.h>

typedef struct {
    double *point;        /* the start, and then where it ended */
    double weight;        /* to begin with */
    double reach;         /* it is given up if a variable grows beyond this */
    double value;         /* an estimate of the objective there; INFINITY if given up */
    double value_as_miss; /* should no scheme lie nearby */
    bool is_nearly_feasible;
    bool is_scheme;        /* it was projected, and `value` is exact */
    const sg_member *twin; /* the known scheme that it was given up at, or NULL */
} sg_start;

/* What a point is worth that misses the conditions, if it is judged at this weight. */
double sg_value_of_miss(double violation, double error, double weight);

/* Gives up starts that cannot get into the pool. One that is stuck short of the conditions ends at
 * `miss_weight`, and is judged there. Returns false, with the starts unfinished, if `stop` was
 * raised. */
bool sg_descend(sg_start *starts, int count, const sg_pool *known, double miss_weight,
                sg_lanes *lanes, const atomic_bool *stop);

#endif
