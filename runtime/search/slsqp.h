#ifndef SG_RUNTIME_SEARCH_SLSQP_H
#define SG_RUNTIME_SEARCH_SLSQP_H

#include "runtime/search/surface.h"

/* Minimizes with NLopt's SLSQP, from a point that was just projected. NLopt's verdict says little,
 * so the result counts only once it is projected again. Returns false if NLopt could not start. */
bool sg_slsqp_minimize(sg_surface *surface, double *point);

#endif
