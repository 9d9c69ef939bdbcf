#ifndef SG_RUNTIME_SEARCH_POLISH_H
#define SG_RUNTIME_SEARCH_POLISH_H

#include "runtime/search/surface.h"

/* Converges fully, from a point that was just projected, by Newton's method along the surface. That
 * also gets through flat valleys, in which SLSQP stalls. The point stays feasible and gets no
 * worse. Returns whether it has come to rest. */
bool sg_polish(sg_surface *surface, double *point);

#endif
