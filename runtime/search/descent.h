/* Carries many starts downhill at once, one in each vector lane.
 *
 * Each minimizes violation + weight * error while the weight falls. At a large weight the landscape
 * is smooth and leads towards small errors; as the weight falls, the minimum moves onto the
 * conditions. At every weight, violation / weight + error bounds the squared objective of the basin
 * from below, so most starts can be given up early. */
#ifndef SG_RUNTIME_SEARCH_DESCENT_H
#define SG_RUNTIME_SEARCH_DESCENT_H

#include "runtime/search/lanes/lanes.h"

#include <stdatomic.h>

typedef struct {
    double *point; /* the start, and then where it ended */
    double weight; /* to begin with */
    double reach;  /* it is given up if a variable grows beyond this */
    double value;  /* an estimate of the objective there; INFINITY if given up */
    bool is_nearly_feasible;
} sg_start;

/* Gives up starts that cannot get below `cutoff`. Returns false, with the starts unfinished, if
 * `stop` was raised. */
bool sg_descend(sg_start *starts, int count, double cutoff, sg_lanes *lanes,
                const atomic_bool *stop);

#endif
