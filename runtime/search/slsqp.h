#ifndef SG_RUNTIME_SEARCH_SLSQP_H
#define SG_RUNTIME_SEARCH_SLSQP_H

#include "runtime/search/surface.h"

/* Minimizes with NLopt's SLSQP, from a point that was just projected. The point stays feasible and
 * gets no worse, whatever NLopt's verdict. */
void sg_slsqp_minimize(sg_surface *surface, double *point);

#endif
