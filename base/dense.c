#include "base/dense.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* In pairs, which compilers vectorize at -O2. */
void sg_add_scaled(double *sum, double factor, const double *values, int count) {
    for (int i = 0; i + 1 < count; i += 2) {
        const double first = sum[i] + factor * values[i];
        const double second = sum[i + 1] + factor * values[i + 1];
        sum[i] = first;
        sum[i + 1] = second;
    }
    if (count % 2 != 0) {
        sum[count - 1] += factor * values[count - 1];
    }
}

double sg_max_norm(const double *values, int count) {
    double largest = 0;
    for (int i = 0; i < count; i++) {
        if (isnan(values[i])) {
            return INFINITY;
        }
        largest = fabs(values[i]) > largest ? fabs(values[i]) : largest;
    }
    return largest;
}

void sg_lq_init(sg_lq *lq, int most_rows, int columns) {
    *lq = (sg_lq){.chosen = SG_NEW(int, columns), .along = SG_NEW(double, columns)};
    sg_matrix_init(&lq->lower, columns, columns);
    sg_matrix_init(&lq->basis, columns, columns);
    sg_matrix_init(&lq->remainder, most_rows > columns ? most_rows : columns, columns);
    lq->squares = SG_NEW(double, lq->remainder.rows);
}

void sg_lq_clear(sg_lq *lq) {
    sg_free(lq->chosen);
    sg_free(lq->along);
    sg_free(lq->squares);
    sg_matrix_clear(&lq->lower);
    sg_matrix_clear(&lq->basis);
    sg_matrix_clear(&lq->remainder);
}

static void remove_component(double *vector, const double *unit, int size) {
    sg_add_scaled(vector, -sg_dot(vector, unit, size), unit, size);
}

static void measure_remainder(sg_lq *lq, int row) {
    const double *remainder = sg_matrix_row(&lq->remainder, row);
    lq->squares[row] = sg_dot(remainder, remainder, lq->remainder.columns);
}

/* One step of Gram-Schmidt with pivoting: the longest remainder becomes row `next` of the basis.
 * Returns its index, or -1 if it is too short. */
static int extend_basis(sg_lq *lq, int next, int rows, double tolerance) {
    const int size = lq->basis.columns;
    int longest = -1;
    double most = tolerance * tolerance;
    for (int row = 0; row < rows; row++) {
        if (lq->squares[row] > most) {
            most = lq->squares[row];
            longest = row;
        }
    }
    if (longest < 0) {
        return -1;
    }
    double *unit = sg_matrix_row(&lq->basis, next);
    memcpy(unit, sg_matrix_row(&lq->remainder, longest), (size_t)size * sizeof(double));
    for (int earlier = 0; earlier < next; earlier++) { /* a second time, against cancellation */
        remove_component(unit, sg_matrix_row(&lq->basis, earlier), size);
    }
    const double length = sqrt(sg_dot(unit, unit, size));
    for (int i = 0; i < size; i++) {
        unit[i] /= length;
    }
    lq->squares[longest] = 0;
    for (int row = 0; row < rows; row++) {
        if (lq->squares[row] > 0) {
            remove_component(sg_matrix_row(&lq->remainder, row), unit, size);
            measure_remainder(lq, row);
        }
    }
    return longest;
}

void sg_lq_factor(sg_lq *lq, const sg_matrix *matrix, int rows, double tolerance) {
    const int size = matrix->columns;
    memcpy(lq->remainder.entries, matrix->entries, (size_t)rows * (size_t)size * sizeof(double));
    for (int row = 0; row < rows; row++) {
        measure_remainder(lq, row);
    }
    for (lq->rank = 0; lq->rank < size; lq->rank++) {
        const int row = extend_basis(lq, lq->rank, rows, tolerance);
        if (row < 0) {
            break;
        }
        lq->chosen[lq->rank] = row;
        for (int k = 0; k <= lq->rank; k++) {
            sg_matrix_row(&lq->lower, lq->rank)[k] =
                sg_dot(sg_matrix_row(matrix, row), sg_matrix_row(&lq->basis, k), size);
        }
    }
}

void sg_lq_complete(sg_lq *lq) {
    const int size = lq->basis.columns;
    for (int row = 0; row < size; row++) {
        double *axis = sg_matrix_row(&lq->remainder, row);
        memset(axis, 0, (size_t)size * sizeof(double));
        axis[row] = 1;
        for (int k = 0; k < lq->rank; k++) {
            const double *unit = sg_matrix_row(&lq->basis, k);
            sg_add_scaled(axis, -unit[row], unit, size);
        }
        measure_remainder(lq, row);
    }
    for (int next = lq->rank; next < size; next++) {
        extend_basis(lq, next, size, 0);
    }
}

void sg_lq_retract(double *point, const sg_lq *lq, const double *values) {
    double *along = lq->along;
    for (int k = 0; k < lq->rank; k++) {
        const double *row = sg_matrix_row(&lq->lower, k);
        along[k] = (values[lq->chosen[k]] - sg_dot(row, along, k)) / row[k];
        sg_add_scaled(point, -along[k], sg_matrix_row(&lq->basis, k), lq->basis.columns);
    }
}

void sg_lq_multipliers(double *weights, const sg_lq *lq, const double *vector) {
    for (int k = lq->rank - 1; k >= 0; k--) {
        double rest = sg_dot(sg_matrix_row(&lq->basis, k), vector, lq->basis.columns);
        for (int later = k + 1; later < lq->rank; later++) {
            rest -= sg_matrix_row(&lq->lower, later)[k] * weights[lq->chosen[later]];
        }
        weights[lq->chosen[k]] = rest / sg_matrix_row(&lq->lower, k)[k];
    }
}

bool sg_cholesky(sg_matrix *lower, const sg_matrix *matrix, int size, double shift) {
    for (int i = 0; i < size; i++) {
        double *row = sg_matrix_row(lower, i);
        for (int j = 0; j < i; j++) {
            const double *earlier = sg_matrix_row(lower, j);
            row[j] = (sg_matrix_row(matrix, i)[j] - sg_dot(row, earlier, j)) / earlier[j];
        }
        const double pivot = sg_matrix_row(matrix, i)[i] + shift - sg_dot(row, row, i);
        if (!(pivot > 0)) {
            return false;
        }
        row[i] = sqrt(pivot);
    }
    return true;
}

bool sg_solve_shifted(double *values, sg_matrix *scratch, const sg_matrix *matrix, int size,
                      double shift) {
    if (!sg_cholesky(scratch, matrix, size, shift)) {
        return false;
    }
    for (int i = 0; i < size; i++) {
        const double *row = sg_matrix_row(scratch, i);
        values[i] = (values[i] - sg_dot(row, values, i)) / row[i];
    }
    for (int i = size - 1; i >= 0; i--) {
        const double *row = sg_matrix_row(scratch, i);
        values[i] /= row[i];
        sg_add_scaled(values, -values[i], row, i);
    }
    return true;
}

void sg_matrix_init_forward(sg_matrix *solution, const sg_matrix *lower, const sg_matrix *right) {
    const int width = right->columns;
    sg_matrix_init(solution, right->rows, width);
    for (int i = 0; i < right->rows; i++) {
        const double *factors = sg_matrix_row(lower, i);
        double *row = sg_matrix_row(solution, i);
        sg_add_scaled(row, 1 / factors[i], sg_matrix_row(right, i), width);
        for (int k = 0; k < i; k++) {
            sg_add_scaled(row, -factors[k] / factors[i], sg_matrix_row(solution, k), width);
        }
    }
}

/* The row of which the greatest share is left, or -1 if all that is left is rounding. */
static int choose_pivot(const double *left, const sg_matrix *square) {
    int pivot = -1;
    double most = 1e-14;
    for (int i = 0; i < square->rows; i++) {
        if (left[i] > most * fabs(sg_matrix_row(square, i)[i])) {
            most = left[i] / sg_matrix_row(square, i)[i];
            pivot = i;
        }
    }
    return pivot;
}

void sg_matrix_init_root(sg_matrix *root, const sg_matrix *square) {
    const int size = square->rows;
    sg_matrix_init(root, size, size);
    double *left = SG_NEW(double, size);
    for (int i = 0; i < size; i++) {
        left[i] = sg_matrix_row(square, i)[i];
    }
    root->rows = 0;
    for (int pivot = choose_pivot(left, square); pivot >= 0; pivot = choose_pivot(left, square)) {
        double *row = sg_matrix_row(root, root->rows);
        memcpy(row, sg_matrix_row(square, pivot), (size_t)size * sizeof(double));
        for (int k = 0; k < root->rows; k++) {
            sg_add_scaled(row, -sg_matrix_row(root, k)[pivot], sg_matrix_row(root, k), size);
        }
        const double length = sqrt(left[pivot]);
        for (int i = 0; i < size; i++) {
            row[i] = left[i] > 0 ? row[i] / length : 0;
            left[i] = i == pivot ? 0 : left[i] - row[i] * row[i];
        }
        root->rows++;
    }
    sg_free(left);
}

/* By modified Gram-Schmidt on the rows with the damping appended, and on the target as one more. */
void sg_solve_damped(double *weights, const sg_matrix *rows, const double *target, double damping) {
    const int count = rows->rows;
    const int length = rows->columns + count;
    sg_matrix work;
    sg_matrix shares;
    sg_matrix_init(&work, count + 1, length);
    sg_matrix_init(&shares, count, count + 1);
    for (int i = 0; i <= count; i++) {
        memcpy(sg_matrix_row(&work, i), i < count ? sg_matrix_row(rows, i) : target,
               (size_t)rows->columns * sizeof(double));
        if (i < count) {
            sg_matrix_row(&work, i)[rows->columns + i] = damping;
        }
    }
    for (int i = 0; i < count; i++) {
        const double *pivot = sg_matrix_row(&work, i);
        const double square = sg_dot(pivot, pivot, length);
        for (int j = i + 1; j <= count && square > 0; j++) {
            const double share = sg_dot(pivot, sg_matrix_row(&work, j), length) / square;
            sg_matrix_row(&shares, i)[j] = share;
            sg_add_scaled(sg_matrix_row(&work, j), -share, pivot, length);
        }
    }
    for (int i = count - 1; i >= 0; i--) {
        const double *row = sg_matrix_row(&shares, i);
        weights[i] = row[count] - sg_dot(row + i + 1, weights + i + 1, count - i - 1);
    }
    sg_matrix_clear(&shares);
    sg_matrix_clear(&work);
}
