#include "scheme/processor/fit.h"

#include "base/dense.h"
#include "base/memory.h"

#include <complex.h>
#include <string.h>

enum { PATH_STEPS = 120, RETRACTIONS = 8, DESCENT_STEPS = 40 };

static const double start_spread = 0.35;

/* In real numbers: the real parts of the steps, and then the imaginary ones that are free. The rows
 * are the conditions, the next degree's miss in its norm, and the point itself. */
typedef struct {
    const sg_fit_goal *goal;
    int steps;
    int parts;
    int variables;
    int *step_of; /* each variable */
    int conditions;
    int active; /* the conditions that count so far */
    int rows;
    sg_series *before; /* each step, and after the last */
    sg_series after;
    sg_complex *misses;
    double *allowed;  /* the conditions' rows at the start */
    double remaining; /* the share of those that is still allowed */
    sg_matrix jacobian;
    sg_matrix normal; /* these are scratch */
    sg_matrix factor;
    sg_matrix along;
    sg_lq lq;
} fit;

typedef struct {
    double *point;
    double *rows;
    double objective; /* the sum of squares of the rows past the conditions */
} state;

static void get_steps(sg_complex *steps, const fit *work, const double *point) {
    memset(steps, 0, (size_t)work->steps * sizeof *steps);
    for (int i = 0; i < work->variables; i++) {
        steps[work->step_of[i]] += i < work->steps ? point[i] : point[i] * (sg_complex)I;
    }
}

/* Spreads factor * (the forms' misses) over the rows. */
static void set_rows(double *rows, int stride, const fit *work, sg_complex factor) {
    const sg_fit_goal *goal = work->goal;
    for (int i = 0; i < goal->forms.count; i++) {
        sg_complex value = i < goal->conditions ? work->misses[i] : 0;
        for (int j = i; i >= goal->conditions && j < goal->forms.count; j++) {
            value += sg_matrix_row(&goal->norm, i - goal->conditions)[j - goal->conditions] *
                     work->misses[j];
        }
        for (int part = 0; part < work->parts; part++) {
            rows[(i * work->parts + part) * stride] =
                part == 0 ? creal(factor * value) : cimag(factor * value);
        }
    }
}

static void evaluate(state *at, fit *work) {
    const sg_fit_goal *goal = work->goal;
    sg_complex steps[SG_MAX_COEFFICIENTS];
    get_steps(steps, work, at->point);
    for (int i = 0; i < work->steps; i++) {
        sg_series_set(&work->before[i + 1], &work->before[i]);
        sg_series_flow(&work->before[i + 1], i % 2, steps[i], false);
    }
    for (int i = 0; i < goal->forms.count; i++) {
        work->misses[i] =
            sg_series_form(&work->before[work->steps], &goal->forms.items[i]) - goal->targets[i];
    }
    set_rows(at->rows, 1, work, 1);
    sg_add_scaled(at->rows, -work->remaining, work->allowed, work->active);
    memcpy(at->rows + work->rows - work->variables, at->point,
           (size_t)work->variables * sizeof(double));
    const double *later = at->rows + work->conditions;

    at->objective = sg_dot(later, later, work->rows - work->conditions);
}

/* At the point that was evaluated last. */
static void differentiate(fit *work, const state *at) {
    const sg_forms *forms = &work->goal->forms;
    sg_complex steps[SG_MAX_COEFFICIENTS];
    get_steps(steps, work, at->point);
    sg_series_set(&work->after, &work->before[0]);
    for (int step = work->steps - 1; step >= 0; step--) {
        sg_series_flow(&work->after, step % 2, steps[step], true);
        for (int i = 0; i < forms->count; i++) {
            work->misses[i] = sg_series_form_around(&work->after, step % 2, &work->before[step],
                                                    &forms->items[i]);
        }
        for (int i = 0; i < work->variables; i++) {
            if (work->step_of[i] == step) {
                set_rows(work->jacobian.entries + i, work->variables, work,
                         i < work->steps ? 1 : (sg_complex)I);
            }
        }
    }
}

static void set_gram(sg_matrix *gram, const sg_matrix *vectors, int count) {
    for (int i = 0; i < count; i++) {
        for (int j = 0; j <= i; j++) {
            sg_matrix_row(gram, i)[j] = sg_matrix_row(gram, j)[i] =
                sg_dot(sg_matrix_row(vectors, i), sg_matrix_row(vectors, j), vectors->columns);
        }
    }
}

/* trial = point - (weights . the first vectors) */
static void step_along(state *trial, const state *at, const double *weights, const double *vectors,
                       int count, int variables) {
    memcpy(trial->point, at->point, (size_t)variables * sizeof(double));
    for (int i = 0; i < count; i++) {
        sg_add_scaled(trial->point, -weights[i], vectors + i * variables, variables);
    }
}

static void exchange(state *first, state *second) {
    const state kept = *first;
    *first = *second;
    *second = kept;
}

static void linearize(fit *work, const state *at) {
    differentiate(work, at);
    sg_lq_factor(&work->lq, &work->jacobian, work->active, 0);
}

/* Newton's method, as long as its steps shrink. On the way, the conditions need hold only roughly.
 */
static bool retract(state *at, fit *work, double *change) {
    const double enough = work->remaining > 0 ? 1e-3 : 1e-9;
    double longest = 0.5;
    for (int i = 0; i < RETRACTIONS; i++) {
        evaluate(at, work);
        linearize(work, at);
        memset(change, 0, (size_t)work->variables * sizeof(double));
        sg_lq_retract(change, &work->lq, at->rows);
        const double length = sqrt(sg_dot(change, change, work->variables));
        if (!(length < longest)) {
            return false;
        }
        sg_add_scaled(at->point, 1, change, work->variables);
        if (length < enough) {
            evaluate(at, work);
            /* The sum of a real row has no imaginary part to set. */
            return work->lq.rank >= work->active - sg_fit_has_one_real_row(work->goal);
        }
        longest = 0.7 * length;
    }
    return false;
}

/* A damped Gauss-Newton step along the conditions, from the point that was evaluated last. */
static bool propose(state *trial, const state *at, fit *work, double *weights, double damping) {
    linearize(work, at);
    sg_lq_complete(&work->lq);
    const int directions = work->variables - work->lq.rank;
    const double *tangents = sg_matrix_row(&work->lq.basis, work->lq.rank);
    for (int i = 0; i < directions; i++) {
        double *change = sg_matrix_row(&work->along, i);
        for (int k = 0; k < work->along.columns; k++) {
            change[k] = sg_dot(sg_matrix_row(&work->jacobian, work->conditions + k),
                               tangents + i * work->variables, work->variables);
        }
        weights[i] = sg_dot(change, at->rows + work->conditions, work->along.columns);
    }
    set_gram(&work->normal, &work->along, directions);
    if (!sg_solve_shifted(weights, &work->factor, &work->normal, directions, damping)) {
        return false;
    }
    step_along(trial, at, weights, tangents, directions, work->variables);
    return retract(trial, work, weights);
}

/* Takes one step along the conditions if that is a gain, and returns its relative size. */
static double improve(state *at, state *trial, fit *work, double *weights, double *damping) {
    evaluate(at, work);
    const bool is_gain =
        propose(trial, at, work, weights, *damping) && trial->objective < at->objective;
    *damping *= is_gain ? 0.25 : 5;
    if (is_gain) {
        exchange(at, trial);
    }
    return is_gain ? 1 - at->objective / trial->objective : 0;
}

/* Any start meets conditions of its own; those are moved to the wanted ones. With more unknowns
 * than conditions, such a path seldom meets a singularity. */
static bool follow_path(state *at, state *trial, fit *work, double *weights) {
    evaluate(at, work);
    memcpy(work->allowed, at->rows, (size_t)work->active * sizeof(double));
    work->remaining = 1;
    double stride = 1;
    double damping = 10;
    for (int i = 0; i < PATH_STEPS && work->remaining > 0 && stride > 1e-5; i++) {
        const double reached = work->remaining;
        work->remaining = fmax(reached - stride, 0);
        memcpy(trial->point, at->point, (size_t)work->variables * sizeof(double));
        if (retract(trial, work, weights)) {
            exchange(at, trial);
            stride *= 1.5;
        } else {
            stride = (reached - work->remaining) / 3;
            work->remaining = reached;

            improve(at, trial, work, weights, &damping);
        }
    }
    return work->remaining == 0;
}

/* A degree's residuals echo those below it, and say little before these are met. */
static bool meet_conditions(state *at, state *trial, fit *work, double *weights) {
    const sg_fit_goal *goal = work->goal;
    for (int met = 0; met < goal->conditions;) {
        met += sg_forms_of_one_degree(&goal->forms, met).count;
        work->active = met * work->parts;
        if (!follow_path(at, trial, work, weights)) {
            return false;
        }
    }
    return true;
}

static void descend(state *at, state *trial, fit *work, double *weights) {
    double damping = 10;
    for (int i = 0; i < DESCENT_STEPS; i++) {
        const double gain = improve(at, trial, work, weights, &damping);
        if (gain > 0 && gain < 0.005 && damping < 1) {
            return;
        }
    }
}

static void fit_init(fit *work, int stages, const sg_fit_goal *goal) {
    const int steps = 2 * stages;
    *work = (fit){.goal = goal,
                  .steps = steps,
                  .parts = goal->complex_rows != 0 ? 2 : 1,
                  .step_of = SG_NEW(int, 2 * steps),
                  .before = SG_NEW(sg_series, steps + 1),
                  .misses = SG_NEW(sg_complex, goal->forms.count)};
    for (int i = 0; i < 2 * steps; i++) {
        if (i < steps || (goal->complex_rows >> i % 2 & 1U) != 0) {
            work->step_of[work->variables++] = i % steps;
        }
    }
    work->conditions = goal->conditions * work->parts;
    work->allowed = SG_NEW(double, work->conditions);
    work->rows = goal->forms.count * work->parts + work->variables;
    for (int i = 0; i <= steps; i++) {
        sg_series_init_one(&work->before[i], goal->degree);
    }
    sg_series_init_one(&work->after, goal->degree);
    sg_matrix_init(&work->jacobian, work->rows, work->variables);
    for (int i = 0; i < work->variables; i++) {
        sg_matrix_row(&work->jacobian, work->rows - work->variables + i)[i] = 1;
    }
    const int side = FLINT_MAX(work->variables, work->conditions);
    sg_matrix_init(&work->normal, side, side);
    sg_matrix_init(&work->factor, side, side);
    sg_matrix_init(&work->along, work->variables, work->rows - work->conditions);
    sg_lq_init(&work->lq, work->conditions, work->variables);
}

static void fit_clear(fit *work) {
    for (int i = 0; i <= work->steps; i++) {
        sg_series_clear(&work->before[i]);
    }
    sg_series_clear(&work->after);
    sg_free(work->before);
    sg_free(work->step_of);
    sg_free(work->misses);
    sg_free(work->allowed);
    sg_matrix_clear(&work->jacobian);
    sg_matrix_clear(&work->normal);
    sg_matrix_clear(&work->factor);
    sg_matrix_clear(&work->along);
    sg_lq_clear(&work->lq);
}

double sg_fit_product(sg_complex *steps, int stages, const sg_fit_goal *goal, sg_random random) {
    fit work;
    fit_init(&work, stages, goal);
    double *memory = SG_NEW(double, 5 * work.rows);
    state at = {.point = memory, .rows = memory + work.rows};
    state trial = {.point = memory + 2 * work.rows, .rows = memory + 3 * work.rows};
    double *weights = memory + 4 * work.rows;
    for (int i = 0; i < work.variables; i++) {
        at.point[i] = start_spread * sg_random_normal(&random);
    }
    double objective = INFINITY;
    if (meet_conditions(&at, &trial, &work, weights)) {
        descend(&at, &trial, &work, weights);
        get_steps(steps, &work, at.point);
        objective = at.objective;
    }

    sg_free(memory);
    fit_clear(&work);
    return objective;
}
