#include "runtime/search/slsqp.h"

#include "base/memory.h"

#include <math.h>
#include <nlopt.h>
#include <string.h>

/* Newton's method does the rest sooner. */
enum { MOST_EVALUATIONS = 30 };

typedef struct {
    sg_surface *surface;
    nlopt_opt optimizer;
    double scale;                   /* makes the objective 1 at the start */
    int rows[SG_MAX_VARIABLES];     /* the independent conditions; SLSQP breaks down on others */
    double point[SG_MAX_VARIABLES]; /* last evaluated */
} context;

static void visit(context *state, const double *point, unsigned variables) {
    if (memcmp(state->point, point, variables * sizeof(double)) != 0) {
        memcpy(state->point, point, variables * sizeof(double));
        sg_surface_evaluate(state->surface, point);
    }
    /* On NaN, NLopt would run on to its evaluation limit. */
    if (!isfinite(state->surface->squared_error) || atomic_load(state->surface->stop)) {
        nlopt_force_stop(state->optimizer);
    }
}

static double objective(unsigned variables, const double *point, double *gradient, void *data) {
    context *state = data;
    visit(state, point, variables);
    for (unsigned i = 0; gradient != NULL && i < variables; i++) {
        gradient[i] = 2 * state->scale * state->surface->gradient[i];
    }
    return state->scale * state->surface->squared_error;
}

static void conditions(unsigned count, double *values, unsigned variables, const double *point,
                       double *derivatives, void *data) {
    context *state = data;
    visit(state, point, variables);
    for (unsigned i = 0; i < count; i++) {
        values[i] = state->surface->values[state->rows[i]];
        if (derivatives != NULL) {
            memcpy(derivatives + i * variables,
                   sg_matrix_row(&state->surface->derivatives, state->rows[i]),
                   variables * sizeof(double));
        }
    }
}

/* Bounds are inequalities rather than NLopt's boxes: in a composition they bound sums. First come
 * the low ends, which every bound has, then the high ends if there are any. */
static void bounds(unsigned count, double *values, unsigned variables, const double *point,
                   double *derivatives, void *data) {
    const sg_model *model = ((const context *)data)->surface->model;
    if (derivatives != NULL) {
        memset(derivatives, 0, (size_t)count * variables * sizeof(double));
    }
    for (int i = 0; i < (int)count; i++) {
        const sg_bound *bound = &model->bounds[i % model->bound_count];
        const double sign = i < model->bound_count ? -1 : 1;
        values[i] = sign * (sg_bound_value(bound, point) - (sign < 0 ? bound->low : bound->high));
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
    nlopt_opt optimizer = state->optimizer;
    const bool is_ready = nlopt_set_min_objective(optimizer, objective, state) > 0 &&
                          nlopt_add_equality_mconstraint(optimizer, (unsigned)equalities,
                                                         conditions, state, tolerances) > 0 &&
                          nlopt_add_inequality_mconstraint(optimizer, (unsigned)inequalities,
                                                           bounds, state, tolerances) > 0 &&
                          nlopt_set_ftol_rel(optimizer, 1e-7) > 0 &&
                          nlopt_set_maxeval(optimizer, MOST_EVALUATIONS) > 0;
    sg_free(tolerances);
    return is_ready;
}

bool sg_slsqp_minimize(sg_surface *surface, double *point) {
    const sg_model *model = surface->model;
    context state = {.surface = surface, .scale = 1 / surface->squared_error};
    memcpy(state.point, point, (size_t)model->variables * sizeof(double));
    int equalities = 0;
    for (int i = 0; i < surface->lq.rank; i++) {
        if (surface->lq.chosen[i] < model->conditions) {
            state.rows[equalities++] = surface->lq.chosen[i];
        }
    }
    if (equalities == model->variables || !isfinite(state.scale)) {
        return false;
    }
    state.optimizer = nlopt_create(NLOPT_LD_SLSQP, (unsigned)model->variables);
    bool has_run = state.optimizer != NULL && configure(&state, equalities);
    if (has_run) {
        double least = 0;
        const nlopt_result result = nlopt_optimize(state.optimizer, point, &least);
        has_run = result != NLOPT_INVALID_ARGS && result != NLOPT_OUT_OF_MEMORY;
    }
    nlopt_destroy(state.optimizer);
    return has_run;
}
