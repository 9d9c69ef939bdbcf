/* Shortening: a longer scheme is easier to find, and loses a flow when one of its coefficients is
 * driven to zero along the conditions.
 *
 * These functions follow the surface by prediction and correction. They keep a point near it, leave
 * the last digits to sg_surface_project, and heed no bounds. */
#ifndef SG_RUNTIME_SEARCH_SHORTENING_H
#define SG_RUNTIME_SEARCH_SHORTENING_H

#include "base/random.h"
#include "runtime/search/surface.h"

/* Lowers the error by up to so many quasi-Newton steps. Returns false if the point is not near the
 * surface. The error is that of `judge`, which is the same surface or one that costs more to
 * evaluate. */
bool sg_relax(sg_surface *surface, sg_surface *judge, double *point, int steps);

/* Moves along the surface until the variable is zero. Returns false, with the point where it was,
 * if the surface turns back before that. */
bool sg_drive_to_zero(sg_surface *surface, double *point, int variable);

/* Drives to zero one of the variables from `first` to `last`, and returns which. It tries the few
 * that are nearest to zero along the surface, with some chance in their order. Returns -1, with the
 * point where it was, if the surface turns back for all of those. */
int sg_zero_a_variable(sg_surface *surface, double *point, int first, int last, sg_random *random);

#endif
