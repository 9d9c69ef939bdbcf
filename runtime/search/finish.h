/* From a nearly feasible point to a local minimum on the conditions. */
#ifndef SG_RUNTIME_SEARCH_FINISH_H
#define SG_RUNTIME_SEARCH_FINISH_H

#include "runtime/search/surface.h"

/* Takes a nearly feasible point to the constrained minimum of its basin and returns the size of the
 * errors there (see sg_model_objective), or INFINITY if no usable scheme lies nearby. */
double sg_finish(sg_surface *surface, double *point);

/* The same, but only as far as the surface. */
double sg_settle(sg_surface *surface, double *point);

/* Minimizes with NLopt's SLSQP, from a point that was just projected. The point stays feasible and
 * gets no worse, whatever NLopt's verdict. */
void sg_slsqp_minimize(sg_surface *surface, double *point);

/* Converges fully, from a point that was just projected, by Newton's method along the surface. That
 * also gets through flat valleys, in which SLSQP stalls. The point stays feasible and gets no
 * worse. Returns whether it has come to rest. */
bool sg_polish(sg_surface *surface, double *point);

/* In place of those two, for an objective with peaks. The point stays feasible and gets no worse.
 */
void sg_minimax(sg_surface *surface, double *point);

#endif
