/* Minimizes the largest of an objective's peaks along the surface. Each step solves a linear
 * program within a trust region. Where one more peak than there are free directions is level at the
 * minimum, as is usual, this is Remez's exchange and converges quadratically. */
#include "runtime/search/finish.h"

#include "base/linear_program.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>

enum { MOST_STEPS = 100, MOST_CORRECTIONS = 3 };

/* In units of an even step. */
static const double first_radius = 0.1;
static const double most_radius = 0.5;
static const double least_radius = 1e-10;

/* The peaks are known to about this much, and a finding's key to that share. */
static const double peak_noise = 1e-15;
static const double least_gain = 1e-9;

/* A point that was projected, with the linear model there. */
typedef struct {
    double point[SG_MAX_VARIABLES];
    double level; /* the largest peak; INFINITY if the projection failed */
    int count;
    double *peaks;
    sg_matrix slopes;
    int freedom;
    sg_matrix tangents;
} site;

static void site_init(site *made, const sg_model *model) {
    *made = (site){.peaks = SG_NEW(double, model->own.most_rows)};
    sg_matrix_init(&made->slopes, model->own.most_rows, model->variables);
    sg_matrix_init(&made->tangents, model->variables, model->variables);
}

static void site_clear(site *made) {
    sg_free(made->peaks);
    sg_matrix_clear(&made->slopes);
    sg_matrix_clear(&made->tangents);
}

/* The tangents ignore the bounds, which are inequalities of the linear program. */
static void visit(site *at, sg_surface *surface) {
    const sg_model *model = surface->model;
    at->level = INFINITY;
    sg_surface_release_bounds(surface);
    if (!sg_surface_project(surface, at->point)) {
        return;
    }
    at->count = sg_model_own_rows(at->peaks, at->slopes.entries, 1, model, model->own.peaks,
                                  at->point, surface->lanes->own_scratch);
    at->level = sg_max_norm(at->peaks, at->count);
    at->freedom = sg_surface_tangents(&at->tangents, surface);
}

static void add_bound(sg_matrix *normals, double *limits, int *count, const sg_bound *bound,
                      const site *at, double radius) {
    const double value = sg_bound_value(bound, at->point);
    for (int sign = -1; sign <= (isfinite(bound->high) ? 1 : -1); sign += 2) {
        double *normal = sg_matrix_row(normals, *count);
        for (int k = 0; k < at->freedom; k++) {
            for (int i = 0; i < bound->term_count; i++) {
                normal[k] += sign * radius * bound->weights[i] *
                             sg_matrix_row(&at->tangents, k)[bound->variables[i]];
            }
        }
        limits[(*count)++] = fmax(sign < 0 ? value - bound->low : bound->high - value, 0);
    }
}

/* Sets `moved` to the minimum of the linear model, `radius` to the length of the step there, and
 * returns the level that it expects. The unknowns are in units of the radius and of the level. */
static double find_step(double *moved, double *radius, const site *at, const sg_model *model) {
    const int freedom = at->freedom;
    sg_matrix normals;
    sg_matrix_init(&normals, at->count + 2 * (freedom + model->bound_count) + 1, freedom + 1);
    double *limits = SG_NEW(double, normals.rows);
    int count = 0;
    for (; count <= at->count; count++) { /* the last keeps the level from falling below 0 */
        double *normal = sg_matrix_row(&normals, count);
        for (int k = 0; count < at->count && k < freedom; k++) {
            normal[k] = sg_dot(sg_matrix_row(&at->slopes, count), sg_matrix_row(&at->tangents, k),
                               model->variables) *
                        *radius / at->level;
        }
        normal[freedom] = -1;
        limits[count] = count < at->count ? -at->peaks[count] / at->level : 0;
    }
    for (int k = 0; k < 2 * freedom; k++) {
        sg_matrix_row(&normals, count)[k / 2] = k % 2 == 0 ? 1 : -1;
        limits[count++] = 1;
    }
    for (int i = 0; i < model->bound_count; i++) {
        add_bound(&normals, limits, &count, &model->bounds[i], at, *radius);
    }
    double step[SG_MAX_VARIABLES + 1] = {0};
    step[freedom] = 1;
    sg_linear_minimize(step, &normals, limits, count);
    sg_free(limits);
    sg_matrix_clear(&normals);

    memmove(moved, at->point, (size_t)model->variables * sizeof(double));
    for (int k = 0; k < freedom; k++) {
        sg_add_scaled(moved, *radius * step[k], sg_matrix_row(&at->tangents, k), model->variables);
    }
    *radius *= sg_max_norm(step, freedom);
    return step[freedom] * at->level;
}

/* The valley is narrow and bends, so a step along it ends up its side. Far shorter ones lead back
 * down. */
static void correct(site *trial, sg_surface *surface, double radius, double wanted) {
    for (int i = 0; i < MOST_CORRECTIONS && isfinite(trial->level) && trial->level > wanted; i++) {
        radius /= 5;
        find_step(trial->point, &radius, trial, surface->model);
        visit(trial, surface);
    }
}

void sg_minimax(sg_surface *surface, double *point) {
    const sg_model *model = surface->model;
    const size_t bytes = (size_t)model->variables * sizeof(double);
    const double even = 1.0 / model->system->problem.stages;
    site sites[2];
    site *best = &sites[0];
    site *trial = &sites[1];
    site_init(best, model);
    site_init(trial, model);
    memcpy(best->point, point, bytes);
    visit(best, surface);
    double radius = first_radius * even;
    for (int step = 0; step < MOST_STEPS && radius > least_radius * even; step++) {
        if (!isfinite(best->level) || best->level < model->zero || atomic_load(surface->stop)) {
            break;
        }
        double length = radius;
        const double gain = best->level - find_step(trial->point, &length, best, model);
        if (!(gain > least_gain * best->level + peak_noise)) {
            break;
        }
        const double wanted = best->level - gain / 2;
        visit(trial, surface);
        correct(trial, surface, length, wanted);
        radius = trial->level <= wanted ? fmin(fmax(radius, 2 * length), most_radius * even)
                                        : length / (trial->level < best->level ? 2 : 4);
        if (trial->level < best->level) {
            site *former = best;
            best = trial;
            trial = former;
            memcpy(point, best->point, bytes);
        }
    }
    site_clear(best);
    site_clear(trial);
}
