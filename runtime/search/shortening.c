#include "runtime/search/shortening.h"

#include <math.h>
#include <string.h>

enum { MOST_CORRECTIONS = 8, MOST_STRIDES = 40, MOST_CANDIDATES = 4 };

/* As shares of the largest variable. */
static const double first_stride = 0.1;
static const double least_stride = 0.002;
static const double last_correction = 1e-4;

static const double least_gain = 1e-4;
static const double ranking_noise = 0.5; /* in the logarithm of a distance */

/* A judge's error is of high degree, so its logarithm bends more sharply. */
static const double error_caution = 0.03;

static void copy(double *to, const double *from, const sg_surface *surface) {
    memcpy(to, from, (size_t)surface->model->variables * sizeof(double));
}

/* Newton's method, which gives up as soon as its steps stop shrinking. Returns how many it took, or
 * 0. The surface is left at the last point but one, with the error carried on to first order. */
static int correct(sg_surface *surface, double *point) {
    const int variables = surface->model->variables;
    const double size = sg_max_norm(point, variables);
    double previous = size;
    for (int count = 1; count <= MOST_CORRECTIONS && !atomic_load(surface->stop); count++) {
        double step[SG_MAX_VARIABLES];
        memset(step, 0, (size_t)variables * sizeof(double));
        sg_surface_evaluate(surface, point);
        sg_surface_factor(surface);
        sg_lq_retract(step, &surface->lq, surface->values);
        const double length = sg_max_norm(step, variables);
        if (!(length < previous)) {
            return 0;
        }
        sg_add_scaled(point, 1, step, variables);
        if (length < last_correction * size) {
            surface->squared_error += 2 * sg_dot(surface->gradient, step, variables);
            /* The steps do not see the rows that count as dependent. */
            const double residual = sg_max_norm(surface->values, surface->derivatives.rows);
            const double slope =
                sg_max_norm(surface->derivatives.entries, surface->derivatives.rows * variables);
            return residual <= variables * slope * (length + 1e-12) ? count : 0;
        }
        previous = length;
    }
    return 0;
}

static int correct_and_judge(sg_surface *surface, sg_surface *judge, double *point) {
    const int corrections = correct(surface, point);
    if (corrections > 0 && judge != surface) {
        sg_surface_evaluate(judge, point);
    }
    return corrections;
}

static void keep_tangent_part(double *vector, const sg_surface *surface) {
    const int variables = surface->model->variables;
    for (int k = 0; k < surface->lq.rank; k++) {
        const double *unit = sg_matrix_row(&surface->lq.basis, k);
        sg_add_scaled(vector, -sg_dot(vector, unit, variables), unit, variables);
    }
}

/* Of the error's logarithm, which keeps its scale while the error falls by powers of ten. */
static void set_slope(double *slope, const sg_surface *surface, const sg_surface *judge) {
    for (int i = 0; i < surface->model->variables; i++) {
        slope[i] = judge->gradient[i] / judge->squared_error;
    }
    keep_tangent_part(slope, surface);
}

static void multiply(double *product, const sg_matrix *matrix, const double *vector) {
    for (int i = 0; i < matrix->rows; i++) {
        product[i] = sg_dot(sg_matrix_row(matrix, i), vector, matrix->columns);
    }
}

/* The BFGS update of an inverse Hessian, after a move that changed the slope by `change`. */
static void learn(sg_matrix *inverse, const double *move, const double *change) {
    const int size = inverse->rows;
    const double curvature = sg_dot(move, change, size);
    if (!(curvature > 0)) {
        return;
    }
    double image[SG_MAX_VARIABLES];
    multiply(image, inverse, change);
    const double share = 1 + sg_dot(change, image, size) / curvature;
    for (int i = 0; i < size; i++) {
        double *row = sg_matrix_row(inverse, i);
        sg_add_scaled(row, (share * move[i] - image[i]) / curvature, move, size);
        sg_add_scaled(row, -move[i] / curvature, image, size);
    }
}

/* Moves against `direction`, at most by `radius`, which it adapts. Returns false if no stride of
 * use lowers the error. */
static bool search_line(sg_surface *surface, sg_surface *judge, double *point,
                        const double *direction, double *radius) {
    const int variables = surface->model->variables;
    const double error = judge->squared_error;
    const double length = sg_max_norm(direction, variables);
    const double least = last_correction * sg_max_norm(point, variables);
    double stride = fmin(length, *radius);
    while (stride > least) {
        double tried[SG_MAX_VARIABLES];
        copy(tried, point, surface);
        sg_add_scaled(tried, -stride / length, direction, variables);
        const int corrections = correct_and_judge(surface, judge, tried);
        if (corrections > 0 && judge->squared_error < error) {
            copy(point, tried, surface);
            *radius = corrections <= 4 ? fmax(*radius, 1.5 * stride) : stride;
            return true;
        }
        stride /= 3;
        *radius = corrections > 0 ? *radius : stride;
    }
    return false;
}

bool sg_relax(sg_surface *surface, sg_surface *judge, double *point, int steps) {
    const int variables = surface->model->variables;
    if (correct_and_judge(surface, judge, point) == 0) {
        return false;
    }
    const double size = sg_max_norm(point, variables);
    double radius = first_stride * size;
    sg_matrix inverse;
    sg_matrix_init(&inverse, variables, variables);
    for (int i = 0; i < variables; i++) {
        sg_matrix_row(&inverse, i)[i] = size * size * (judge == surface ? 1 : error_caution);
    }
    double slope[SG_MAX_VARIABLES] = {0};
    set_slope(slope, surface, judge);
    for (int step = 0; step < steps; step++) {
        double direction[SG_MAX_VARIABLES] = {0};
        double move[SG_MAX_VARIABLES];
        double change[SG_MAX_VARIABLES];
        multiply(direction, &inverse, slope);
        keep_tangent_part(direction, surface);
        copy(move, point, surface);
        copy(change, slope, surface);
        if (sg_dot(direction, slope, variables) < least_gain ||
            !search_line(surface, judge, point, direction, &radius)) {
            break;
        }
        set_slope(slope, surface, judge);
        for (int i = 0; i < variables; i++) {
            move[i] = point[i] - move[i];
            change[i] = slope[i] - change[i];
        }
        keep_tangent_part(move, surface);
        keep_tangent_part(change, surface);
        learn(&inverse, move, change);
    }
    sg_matrix_clear(&inverse);
    return true;
}

bool sg_drive_to_zero(sg_surface *surface, double *point, int variable) {
    const double size = sg_max_norm(point, surface->model->variables);
    double reached[SG_MAX_VARIABLES];
    copy(reached, point, surface);
    surface->pinned = variable;
    double stride = first_stride * size;
    bool is_zero = false;
    for (int i = 0; i < MOST_STRIDES && !is_zero && stride > least_stride * size; i++) {
        const double left = fabs(reached[variable]);
        stride = fmin(stride, left);
        surface->pinned_at = copysign(left - stride, reached[variable]);
        double tried[SG_MAX_VARIABLES];
        copy(tried, reached, surface);
        if (correct(surface, tried) > 0) {
            copy(reached, tried, surface);
            is_zero = stride == left;
            stride *= 1.5;
        } else {
            stride /= 3;
        }
    }
    surface->pinned = -1;
    if (is_zero) {
        copy(point, reached, surface);
        point[variable] = 0;
    }
    return is_zero;
}

/* Along the surface, to first order. */
static double distance_to_zero(const sg_surface *surface, const double *point, int variable) {
    double along = 1; /* the squared length of the axis' tangent part */
    for (int k = 0; k < surface->lq.rank; k++) {
        const double across = sg_matrix_row(&surface->lq.basis, k)[variable];
        along -= across * across;
    }
    return fabs(point[variable]) / sqrt(fmax(along, 1e-16));
}

int sg_zero_a_variable(sg_surface *surface, double *point, int first, int last, sg_random *random) {
    if (correct(surface, point) == 0) {
        return -1;
    }
    double distances[SG_MAX_VARIABLES] = {0};
    for (int i = first; i <= last; i++) {
        distances[i] =
            distance_to_zero(surface, point, i) * exp(ranking_noise * sg_random_normal(random));
    }
    for (int tried = 0; tried < MOST_CANDIDATES && tried <= last - first; tried++) {
        int nearest = first;
        for (int i = first; i <= last; i++) {
            nearest = distances[i] < distances[nearest] ? i : nearest;
        }
        distances[nearest] = INFINITY;
        if (sg_drive_to_zero(surface, point, nearest)) {
            return nearest;
        }
    }
    return -1;
}
