/* One point on the surface where the conditions hold, together with the bounds that it rests on. */
#ifndef SG_RUNTIME_SEARCH_SURFACE_H
#define SG_RUNTIME_SEARCH_SURFACE_H

#include "base/dense.h"
#include "runtime/search/lanes/lanes.h"

#include <stdatomic.h>

enum { SG_MAX_VARIABLES = 2 * SG_MAX_COEFFICIENTS };

typedef struct {
    const sg_model *model;
    sg_lanes *lanes;
    const atomic_bool *stop;
    int *sides; /* of each bound: -1 held at its low end, 1 at its high end, 0 free */
    int pinned; /* a variable that is held at `pinned_at`, or -1 */
    double pinned_at;

    /* At the point last evaluated. The equations are the conditions, one row for each bound,
     * the objective's own conditions, and the pin. Those that are not in force are zero. */
    double *values;
    sg_matrix derivatives;
    double squared_error;
    double *gradient; /* of half the squared error */

    sg_lq lq; /* of the derivatives, after sg_surface_project */
} sg_surface;

void sg_surface_init(sg_surface *surface, sg_lanes *lanes, const atomic_bool *stop);
void sg_surface_clear(sg_surface *surface);

/* Evaluates up to one point a lane, stored one after another. */
void sg_surface_evaluate_many(sg_surface *surface, const double *points, int count);

/* Takes the values of one of those points. */
void sg_surface_select(sg_surface *surface, int lane, const double *point);
void sg_surface_evaluate(sg_surface *surface, const double *point);

/* Sets `lq` at the point last evaluated. */
void sg_surface_factor(sg_surface *surface);

/* Holds the bounds that the point violates or is within `margin` of. Returns whether any is new. */
bool sg_surface_hold_bounds(sg_surface *surface, const double *point, double margin);
void sg_surface_release_bounds(sg_surface *surface);

/* Moves the point onto the surface by Newton's method, holding the bounds that it crosses. Returns
 * whether the residuals, computed anew at the point that it ends at, show it to be feasible. */
bool sg_surface_project(sg_surface *surface, double *point);

/* Frees all bounds at the point last projected. Sets the first rows of `tangents` to an orthonormal
 * basis of the directions along the surface, and returns their number. */
int sg_surface_tangents(sg_matrix *tangents, sg_surface *surface);

#endif
