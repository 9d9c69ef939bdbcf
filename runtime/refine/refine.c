#include "runtime/refine/refine.h"

#include "base/ball.h"
#include "base/memory.h"
#include "runtime/refine/enclose.h"
#include "runtime/refine/hold.h"
#include "runtime/refine/newton.h"

#include <math.h>

enum { REGULAR_ITERATIONS = 12, SINGULAR_ITERATIONS = 100, SINGULAR_GUARD = 64 };

/* Weaker directions are rounding noise of the working precision. */
static const double least_threshold = 1e-40;

/* The tolerance above which a table counts as coarse. */
static const double coarse = 1e-7;

/* Multiplications in the linear algebra of one step: a few seconds. */
static const double most_step_work = 3e7;

/* Without a proof, whole Jacobians are kept at twice the accuracy. */
static const double most_jacobian_bits = 1e9;

typedef struct {
    bool prefers_simple;
    bool doubts_rank; /* directions as weak as the table's errors could make them do not count */
} strategy;

typedef struct {
    const sg_refine_options *options;
    sg_ball_model model;
    sg_newton newton;
    arb_ptr point;
    slong precision;
    sg_solution *solution;
} attempt;

void sg_solution_clear(sg_solution *solution) {
    if (solution->numbers != NULL) {
        _acb_vec_clear(solution->numbers, solution->count);
    }
    *solution = (sg_solution){0};
}

static slong full_precision(const sg_refine_options *options) {
    return sg_newton_precision(SG_ENCLOSE_START) + options->accuracy;
}

static void start_from_given(sg_solution *solution, const sg_equations *equations,
                             slong precision) {
    *solution = (sg_solution){_acb_vec_init(equations->count), equations->count, 0, 0};
    for (int i = 0; i < equations->count; i++) {
        sg_number_get_acb(solution->numbers + i, &equations->given[i], precision);
    }
}

/* At a coarse table, the squares of its errors outweigh the weak directions and send a full step
 * astray. So the strong directions are met first. */
static void approach(attempt *work) {
    for (int decades = 2; decades <= 8 && work->options->tolerance > coarse; decades++) {
        sg_newton partial = work->newton;
        partial.threshold = pow(10, -decades);
        partial.rank = -1;
        partial.iterations = 2;
        if (sg_newton_run(work->point, NULL, &partial, &work->model) == SG_NEWTON_DIVERGED) {
            return;
        }
    }
}

static sg_status check_rank(const attempt *work, int rank, sg_error *error) {
    if (work->options->needs_proof && rank < work->model.rows) {
        return SG_FAIL(error, SG_NEGATIVE,
                       "of the %d conditions that the table's structure leaves, at most %d are "
                       "independent at this scheme, and an interval proof needs them all to be",
                       work->model.rows, rank);
    }
    return SG_OK;
}

static sg_status check_size(const attempt *work, sg_error *error) {
    const int rows = work->model.rows;
    const int unknowns = work->model.unknowns;
    if ((double)rows * unknowns * FLINT_MIN(rows, unknowns) > most_step_work) {
        return SG_FAIL(error, SG_NEGATIVE,
                       "%d real conditions in %d unknowns are past the limit; if the scheme is "
                       "made of shorter ones, take those one at a time",
                       rows, unknowns);
    }
    return check_rank(work, unknowns, error);
}

static sg_status converge(attempt *work, sg_matrix *normals, sg_error *error) {
    if (sg_newton_run(work->point, normals, &work->newton, &work->model) != SG_NEWTON_CONVERGED) {
        return SG_FAIL(error, SG_NEGATIVE,
                       "Newton's method does not converge within %.0e of the table: no exact "
                       "scheme lies there, or the conditions are singular at it",
                       work->options->reach);
    }
    return check_rank(work, work->newton.rank, error);
}

/* The choice is made at a solution, because the rank at a coarse table can mislead. */
static sg_status isolate(attempt *work, bool prefers_simple, sg_error *error) {
    sg_ball_model *model = &work->model;
    sg_matrix normals;
    sg_matrix_init(&normals, model->rows, model->unknowns);
    sg_relations holds = {0};
    approach(work);
    sg_status status = converge(work, &normals, error);
    if (status == SG_OK && normals.rows < model->unknowns) {
        sg_choose_holds(&holds, model, &normals, prefers_simple, work->options->tolerance);
        work->solution->held = holds.count;
        sg_ball_model_expand(work->solution->numbers, model, work->point, work->precision);
        sg_ball_model_impose(model, &holds);
        sg_ball_model_locate(work->point, model, work->solution->numbers);
        work->newton.rank = FLINT_MIN(work->newton.rank, model->unknowns);
        approach(work);
        status = converge(work, NULL, error);
    }
    sg_relations_clear(&holds);
    sg_matrix_clear(&normals);
    return status;
}

/* The conditions that the steps left out must vanish too: to twice the accuracy, since beside a
 * double root they are the square of the error. */
static sg_status finish_unproved(attempt *work, sg_error *error) {
    const slong accuracy = FLINT_MAX(work->options->accuracy, 4 * SINGULAR_GUARD);
    work->newton.accuracy = accuracy + SINGULAR_GUARD;
    if ((double)work->model.rows * work->model.parts * 2 * (double)accuracy > most_jacobian_bits) {
        return SG_FAIL(error, SG_INVALID,
                       "the conditions are singular at this scheme, and too many for so many "
                       "digits; ask for fewer");
    }
    SG_TRY(converge(work, NULL, error));
    if (!sg_ball_model_residuals_are_below(&work->model, work->point, 2 * accuracy,
                                           sg_newton_precision(work->newton.accuracy))) {
        return SG_FAIL(error, SG_NEGATIVE,
                       "no exact scheme lies beside the table: its %d conditions have rank %d and "
                       "cannot all be met",
                       work->model.rows, work->newton.rank);
    }
    for (int i = 0; i < work->model.unknowns; i++) {
        arb_add_error_2exp_si(work->point + i, -accuracy);
    }
    return SG_OK;
}

static double distance_from_given(const attempt *work) {
    const sg_equations *equations = work->model.equations;
    acb_t difference;
    acb_init(difference);
    double distance = 0;
    for (int i = 0; i < equations->coefficients; i++) {
        sg_number_get_acb(difference, &equations->given[i], work->precision);
        acb_sub(difference, difference, work->solution->numbers + i, work->precision);
        distance = fmax(distance, sg_ball_size(difference));
    }
    acb_clear(difference);
    return distance;
}

static sg_status solve(attempt *work, bool prefers_simple, sg_error *error) {
    const sg_refine_options *options = work->options;
    if (!sg_ball_model_impose(&work->model, &work->model.equations->relations)) {
        return SG_FAIL(error, SG_NEGATIVE, "with its zeros and symmetry, a row cannot sum to 1");
    }
    SG_TRY(check_size(work, error));
    sg_ball_model_locate(work->point, &work->model, work->solution->numbers);
    SG_TRY(isolate(work, prefers_simple, error));
    if (!options->needs_proof) {
        SG_TRY(finish_unproved(work, error));
    } else if (!sg_enclose(work->point, &work->model, options->accuracy)) {
        return SG_FAIL(error, SG_NEGATIVE,
                       "the interval test fails: the conditions are singular at this scheme, or "
                       "nearly so");
    }
    sg_ball_model_expand(work->solution->numbers, &work->model, work->point, work->precision);
    work->solution->distance = distance_from_given(work);
    if (!(work->solution->distance <= options->reach)) {
        return SG_FAIL(error, SG_NEGATIVE,
                       "the exact scheme found is %.1e from the table, more than the %.0e that "
                       "its digits allow",
                       work->solution->distance, options->reach);
    }
    return SG_OK;
}

static sg_status try_strategy(sg_solution *solution, const sg_equations *equations,
                              const sg_refine_options *options, strategy chosen, sg_error *error) {
    const double doubtful = fmin(fmax(sqrt(options->tolerance), least_threshold), 0.01);
    attempt work = {
        .options = options,
        .newton = {.accuracy = SG_ENCLOSE_START,
                   .iterations = options->needs_proof ? REGULAR_ITERATIONS : SINGULAR_ITERATIONS,
                   .longest_step = 10 * options->reach,
                   .threshold = chosen.doubts_rank ? doubtful : least_threshold,
                   .rank = -1},
        .point = _arb_vec_init(2 * equations->count),
        .precision = full_precision(options),
        .solution = solution};
    sg_ball_model_init(&work.model, equations);
    start_from_given(solution, equations, work.precision);
    const sg_status status = solve(&work, chosen.prefers_simple, error);
    if (status != SG_OK) {
        sg_solution_clear(solution);
    }
    sg_ball_model_clear(&work.model);
    _arb_vec_clear(work.point, 2 * equations->count);
    return status;
}

sg_status sg_refine(sg_solution *solution, const sg_equations *equations,
                    const sg_refine_options *options, sg_error *error) {
    if (sg_given_is_exact(equations)) {
        start_from_given(solution, equations, full_precision(options));
        return SG_OK;
    }
    static const strategy strategies[] = {
        {true, true}, {true, false}, {false, true}, {false, false}};
    sg_status status = SG_NEGATIVE;
    for (int i = 0; i < SG_COUNT(strategies) && status == SG_NEGATIVE; i++) {
        if (!options->needs_proof || !strategies[i].doubts_rank) {
            status = try_strategy(solution, equations, options, strategies[i], error);
        }
    }
    return status;
}
