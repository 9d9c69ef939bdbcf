#ifndef SG_RUNTIME_SEARCH_FINISH_H
#define SG_RUNTIME_SEARCH_FINISH_H

#include "runtime/search/surface.h"

/* Takes a nearly feasible point to the constrained minimum of its basin and returns the objective
 * there, or INFINITY if no usable scheme lies nearby. */
double sg_finish(sg_surface *surface, double *point);

/* The same, but only as far as the surface. */
double sg_settle(sg_surface *surface, double *point);

#endif
