#include "runtime/refine/newton.h"

#include "base/ball.h"
#include "base/memory.h"

#include <math.h>

/* Sums of large steps cancel, and the next step doubles the digits. */
slong sg_newton_precision(slong accuracy) {
    return 2 * accuracy + 128;
}

/* jacobian * step = residuals. Only midpoints count here. */
typedef struct {
    int rows;
    int columns;
    arb_ptr jacobian;
    arb_ptr residuals;
    slong precision;
} linear_system;

static arb_ptr row_of(const linear_system *system, int row) {
    return system->jacobian + row * system->columns;
}

/* At a multiple root, a residual that is only rounding noise would cause a long step. */
static void linearize(const linear_system *system, const sg_ball_model *model, arb_srcptr point) {
    sg_ball_model_evaluate(system->residuals, system->jacobian, model, point, system->precision);
    for (int row = 0; row < system->rows; row++) {
        if (arb_contains_zero(system->residuals + row)) {
            arb_zero(system->residuals + row);
        }
    }
}

static void dot(arb_t product, const linear_system *system, int first, int second) {
    arb_approx_dot(product, NULL, 0, row_of(system, first), 1, row_of(system, second), 1,
                   system->columns, system->precision);
    mag_zero(arb_radref(product));
}

/* Moves the longest of the rows from `first` on to that place. */
static void bring_longest_row(arb_t length, const linear_system *system, int first) {
    arb_t square;
    arb_init(square);
    arb_zero(length);
    int longest = first;
    for (int row = first; row < system->rows; row++) {
        dot(square, system, row, row);
        if (arb_gt(square, length)) {
            arb_swap(square, length);
            longest = row;
        }
    }
    _arb_vec_swap(row_of(system, first), row_of(system, longest), system->columns);
    arb_swap(system->residuals + first, system->residuals + longest);
    arb_sqrt(length, length, system->precision);
    mag_zero(arb_radref(length));
    arb_clear(square);
}

/* Gram-Schmidt with pivoting. Leaves the first rows orthonormal, and returns how many. */
static int shortest_solution(arb_ptr step, const linear_system *system, int most,
                             double threshold) {
    const slong precision = system->precision;
    const int columns = system->columns;
    arb_t length;
    arb_t least;
    arb_t share;
    arb_init(length);
    arb_init(least);
    arb_init(share);
    _arb_vec_zero(step, columns);
    int rank = 0;
    for (; rank < most; rank++) {
        bring_longest_row(length, system, rank);
        if (rank == 0) {
            arb_set_d(least, threshold * fmax(1, arf_get_d(arb_midref(length), ARF_RND_NEAR)));
        }
        if (!arb_gt(length, least)) {
            break;
        }
        arb_ptr pivot = row_of(system, rank);
        arb_ptr residual = system->residuals + rank;
        _arb_vec_scalar_div(pivot, pivot, columns, length, precision);
        arb_div(residual, residual, length, precision);
        _arb_vec_scalar_addmul(step, pivot, columns, residual, precision);
        for (int row = rank + 1; row < system->rows; row++) {
            dot(share, system, row, rank);
            arb_neg(share, share);
            _arb_vec_scalar_addmul(row_of(system, row), pivot, columns, share, precision);
            arb_addmul(system->residuals + row, residual, share, precision);
        }
    }
    for (int j = 0; j < columns; j++) {
        mag_zero(arb_radref(step + j));
    }
    arb_clear(length);
    arb_clear(least);
    arb_clear(share);
    return rank;
}

static void copy_normals(sg_matrix *normals, const linear_system *system, int rank) {
    normals->rows = rank;
    for (int i = 0; i < rank * system->columns; i++) {
        normals->entries[i] = arf_get_d(arb_midref(system->jacobian + i), ARF_RND_NEAR);
    }
}

/* Near a root of multiplicity m, each step is (m - 1) / m of the last, and m steps at once arrive.
 */
static slong multiplicity(const mag_t size, const mag_t previous) {
    mag_t quotient;
    mag_init(quotient);
    mag_div(quotient, size, previous);
    const double estimate = 1 / (1 - mag_get_d(quotient));
    mag_clear(quotient);
    return estimate > 1.5 && estimate < 8.5 && fabs(estimate - round(estimate)) < 0.01
               ? lround(estimate)
               : 1;
}

sg_newton_outcome sg_newton_run(arb_ptr point, sg_matrix *normals, sg_newton *newton,
                                const sg_ball_model *model) {
    const int columns = model->unknowns;
    const slong entries = model->rows * columns;
    linear_system system = {model->rows, columns, _arb_vec_init(entries + 1),
                            _arb_vec_init(model->rows + 1), 0};
    arb_ptr step = _arb_vec_init(columns + 1);
    mag_t size;
    mag_t previous;
    mag_init(size);
    mag_init(previous);
    double known = 0; /* bits */
    sg_newton_outcome outcome = SG_NEWTON_UNFINISHED;
    for (int i = 0; i < newton->iterations && outcome == SG_NEWTON_UNFINISHED; i++) {
        const double useful = fmin(fmax(2 * known, 64), (double)newton->accuracy);
        system.precision =
            sg_newton_precision((slong)useful * FLINT_MAX(newton->multiplicity, 2) / 2);
        linearize(&system, model, point);
        const bool settles = newton->rank < 0;
        const int rank = shortest_solution(step, &system,
                                           settles ? FLINT_MIN(model->rows, columns) : newton->rank,
                                           settles ? newton->threshold : 0);
        newton->rank = settles ? rank : newton->rank;
        if (normals != NULL && rank == newton->rank) { /* it drops right at a multiple root */
            copy_normals(normals, &system, rank);
        }
        sg_balls_size(size, step, columns);
        if (!(mag_get_d(size) <= newton->longest_step)) {
            outcome = SG_NEWTON_DIVERGED;
            break;
        }
        const slong repeats = multiplicity(size, previous);
        newton->multiplicity = FLINT_MAX(newton->multiplicity, repeats);
        for (int j = 0; j < columns; j++) {
            arb_submul_si(point + j, step + j, repeats, system.precision);
            mag_zero(arb_radref(point + j));
        }
        known = fmax(known, -mag_get_d_log2_approx(size));
        if (mag_cmp_2exp_si(size, -newton->accuracy) <= 0 && useful >= (double)newton->accuracy) {
            outcome = SG_NEWTON_CONVERGED;
        }
        mag_swap(size, previous);
    }
    mag_clear(size);
    mag_clear(previous);
    _arb_vec_clear(step, columns + 1);
    _arb_vec_clear(system.jacobian, entries + 1);
    _arb_vec_clear(system.residuals, model->rows + 1);
    return outcome;
}
