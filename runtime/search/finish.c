#include "runtime/search/finish.h"

#include <math.h>

static bool project_afresh(sg_surface *surface, double *point, double margin) {
    sg_surface_release_bounds(surface);
    sg_surface_hold_bounds(surface, point, margin);
    return sg_surface_project(surface, point);
}

static double objective_near(sg_surface *surface, double *point, double margin) {
    return project_afresh(surface, point, margin) && !sg_lane_is_excluded(surface->lanes, 0)
               ? sqrt(surface->squared_error)
               : INFINITY;
}

double sg_settle(sg_surface *surface, double *point) {
    return objective_near(surface, point, 0);
}

double sg_finish(sg_surface *surface, double *point) {
    if (!project_afresh(surface, point, 0)) {
        return INFINITY;
    }
    sg_slsqp_minimize(surface, point);
    if (!project_afresh(surface, point, 1e-9)) {
        return INFINITY;
    }
    sg_polish(surface, point);
    return objective_near(surface, point, 1e-9);
}
