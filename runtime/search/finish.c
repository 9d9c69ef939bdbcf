#include "runtime/search/finish.h"

#include "runtime/search/polish.h"
#include "runtime/search/slsqp.h"

#include <math.h>
#include <string.h>

static bool project_afresh(sg_surface *surface, double *point, double margin) {
    sg_surface_release_bounds(surface);
    sg_surface_hold_bounds(surface, point, margin);
    return sg_surface_project(surface, point);
}

double sg_finish(sg_surface *surface, double *point) {
    const size_t bytes = (size_t)surface->model->variables * sizeof(double);
    if (!project_afresh(surface, point, 0)) {
        return INFINITY;
    }
    const double projected = surface->squared_error;
    double minimized[SG_MAX_VARIABLES];
    memcpy(minimized, point, bytes);
    if (sg_slsqp_minimize(surface, minimized) && project_afresh(surface, minimized, 1e-9) &&
        surface->squared_error < projected) {
        memcpy(point, minimized, bytes);
    } else if (!project_afresh(surface, point, 1e-9)) {
        return INFINITY;
    }
    sg_polish(surface, point);
    if (!project_afresh(surface, point, 1e-9) || sg_lane_is_excluded(surface->lanes, 0)) {
        return INFINITY;
    }
    return sqrt(surface->squared_error);
}
