#include "runtime/search/finish.h"

#include "base/memory.h"

#include <math.h>

static bool project_afresh(sg_surface *surface, double *point, double margin) {
    sg_surface_release_bounds(surface);
    sg_surface_hold_bounds(surface, point, margin);
    return sg_surface_project(surface, point);
}

static double largest_peak(const sg_surface *surface, const double *point) {
    const sg_model *model = surface->model;
    double *peaks = SG_NEW(double, model->own.most_rows);
    const int count = sg_model_own_rows(peaks, NULL, 1, model, model->own.peaks, point,
                                        surface->lanes->own_scratch);
    const double largest = sg_max_norm(peaks, count);
    sg_free(peaks);
    return isfinite(sg_model_objective(model, largest)) ? largest : INFINITY;
}

static double objective_near(sg_surface *surface, double *point, double margin) {
    if (!project_afresh(surface, point, margin) || sg_lane_is_excluded(surface->lanes, 0)) {
        return INFINITY;
    }
    return surface->model->own.peaks != NULL ? largest_peak(surface, point)
                                             : sqrt(surface->squared_error);
}

double sg_settle(sg_surface *surface, double *point) {
    return objective_near(surface, point, 0);
}

double sg_finish(sg_surface *surface, double *point) {
    if (!project_afresh(surface, point, 0)) {
        return INFINITY;
    }
    if (surface->model->own.peaks != NULL) {
        sg_minimax(surface, point);
    } else {
        sg_slsqp_minimize(surface, point);
        if (!project_afresh(surface, point, 1e-9)) {
            return INFINITY;
        }
        sg_polish(surface, point);
    }
    return objective_near(surface, point, 1e-9);
}
