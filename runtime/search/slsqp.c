#include "runtime/search/finish.h"

#include "base/memory.h"

#include <math.h>
#include <nlopt.h>
#include <string.h>

/* Newton's method does the rest sooner. */
enum { FEWEST_EVALUATIONS = 4, MOST_EVALUATIONS = 30 /* one more for each variable */ };
static const double least_gain = 1e-6;

/* SLSQP's first step is the objective's slope along the surface, which is scaled to this length;
 * unless the surface is so flat that the objective would exceed the second number. */
static const double first_step = 0.02;
static const double most_objective = 100;

/* A point with no projection counts as this much worse than the best, so that SLSQP steps back. */
static const double failure_factor = 2;

/* Left to itself SLSQP stalls: the surface bends so sharply that its line search rejects every step
 * of use, and NLopt returns only feasible iterates. So each point that it asks for is projected
 * first. It sees the conditions as met, and the objective as it is on the surface. */
typedef struct {
    sg_surface *surface;
    nlopt_opt optimizer;
    double scale;               /* of the objective */
    int rows[SG_MAX_VARIABLES]; /* the independent conditions; SLSQP breaks down on others */

    double asked[SG_MAX_VARIABLES]; /* last, by SLSQP */
    double point[SG_MAX_VARIABLES]; /* its projection */
    double error;                   /* squared, there */

    double *best;
    double least;
    double drift[SG_MAX_VARIABLES]; /* by how much the best point was projected */
} context;

static void visit(context *state, const double *asked, unsigned variables) {
    sg_surface *surface = state->surface;
    const size_t bytes = variables * sizeof(double);
    if (memcmp(state->asked, asked, bytes) == 0) {
        return;
    }
    memcpy(state->asked, asked, bytes);
    memcpy(state->point, asked, bytes);
    sg_add_scaled(state->point, 1, state->drift, (int)variables);
    sg_surface_release_bounds(surface);
    const bool is_feasible = sg_surface_project(surface, state->point);
    state->error = is_feasible ? surface->squared_error : failure_factor * state->least;
    if (state->error < state->least) {
        state->least = state->error;
        memcpy(state->best, state->point, bytes);
        memcpy(state->drift, state->point, bytes);
        sg_add_scaled(state->drift, -1, asked, (int)variables);
    }
    /* On NaN, NLopt would run on to its evaluation limit. */
    if (!isfinite(surface->squared_error) || atomic_load(surface->stop)) {
        nlopt_force_stop(state->optimizer);
    }
}

static double objective(unsigned variables, const double *asked, double *gradient, void *data) {
    context *state = data;
    visit(state, asked, variables);
    for (unsigned i = 0; gradient != NULL && i < variables; i++) {
        gradient[i] = 2 * state->scale * state->surface->gradient[i];
    }
    return state->scale * state->error;
}

static void conditions(unsigned count, double *values, unsigned variables, const double *asked,
                       double *derivatives, void *data) {
    context *state = data;
    visit(state, asked, variables);
    for (unsigned i = 0; i < count; i++) {
        values[i] = 0;
        if (derivatives != NULL) {
            memcpy(derivatives + i * variables,
                   sg_matrix_row(&state->surface->derivatives, state->rows[i]),
                   variables * sizeof(double));
        }
    }
}

/* Bounds are inequalities rather than NLopt's boxes: in a composition they bound sums. First come
 * the low ends, which every bound has, then the high ends if there are any. */
static void bounds(unsigned count, double *values, unsigned variables, const double *asked,
                   double *derivatives, void *data) {
    context *state = data;
    const sg_model *model = state->surface->model;
    visit(state, asked, variables);
    if (derivatives != NULL) {
        memset(derivatives, 0, (size_t)count * variables * sizeof(double));
    }
    for (int i = 0; i < (int)count; i++) {
        const sg_bound *bound = &model->bounds[i % model->bound_count];
        const double sign = i < model->bound_count ? -1 : 1;
        values[i] =
            sign * (sg_bound_value(bound, state->point) - (sign < 0 ? bound->low : bound->high));
        for (int k = 0; derivatives != NULL && k < bound->term_count; k++) {
            derivatives[i * model->variables + bound->variables[k]] = sign * bound->weights[k];
        }
    }
}

static bool configure(context *state, int equalities) {
    const sg_model *model = state->surface->model;
    const int inequalities = model->bound_count * (model->restrictions.bound > 0 ? 2 : 1);
    double *tolerances = SG_NEW(double, equalities + inequalities);
    for (int i = 0; i < equalities + inequalities; i++) {
        tolerances[i] = 1e-8;
    }
    const int evaluations = FEWEST_EVALUATIONS + model->variables;
    nlopt_opt optimizer = state->optimizer;
    const bool is_ready =
        nlopt_set_min_objective(optimizer, objective, state) > 0 &&
        nlopt_add_equality_mconstraint(optimizer, (unsigned)equalities, conditions, state,
                                       tolerances) > 0 &&
        nlopt_add_inequality_mconstraint(optimizer, (unsigned)inequalities, bounds, state,
                                         tolerances) > 0 &&
        nlopt_set_ftol_rel(optimizer, least_gain) > 0 &&
        nlopt_set_maxeval(optimizer,
                          evaluations < MOST_EVALUATIONS ? evaluations : MOST_EVALUATIONS) > 0;
    sg_free(tolerances);
    return is_ready;
}

/* Of the squared error. The factorization spans all that is not along the surface. */
static double slope_along(const sg_surface *surface) {
    const int variables = surface->model->variables;
    double along[SG_MAX_VARIABLES];
    memcpy(along, surface->gradient, (size_t)variables * sizeof(double));
    for (int k = 0; k < surface->lq.rank; k++) {
        const double *unit = sg_matrix_row(&surface->lq.basis, k);
        sg_add_scaled(along, -sg_dot(along, unit, variables), unit, variables);
    }
    return 2 * sqrt(sg_dot(along, along, variables));
}

void sg_slsqp_minimize(sg_surface *surface, double *point) {
    const sg_model *model = surface->model;
    const size_t bytes = (size_t)model->variables * sizeof(double);
    context state = {
        .surface = surface,
        .scale = fmin(first_step / slope_along(surface), most_objective / surface->squared_error),
        .error = surface->squared_error,
        .best = point,
        .least = surface->squared_error};
    double iterate[SG_MAX_VARIABLES];
    memcpy(iterate, point, bytes);
    memcpy(state.asked, point, bytes);
    memcpy(state.point, point, bytes);
    int equalities = 0;
    for (int i = 0; i < surface->lq.rank; i++) {
        if (surface->lq.chosen[i] < model->conditions) {
            state.rows[equalities++] = surface->lq.chosen[i];
        }
    }
    if (equalities == model->variables || !isfinite(state.scale)) {
        return;
    }
    state.optimizer = nlopt_create(NLOPT_LD_SLSQP, (unsigned)model->variables);
    if (state.optimizer != NULL && configure(&state, equalities)) {
        double least = 0;
        nlopt_optimize(state.optimizer, iterate, &least);
    }
    nlopt_destroy(state.optimizer);
}
