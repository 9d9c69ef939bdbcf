/* The normal equations of a step, for the width LANES. Tiles overhang the last variable; what they
 * compute there is never used. */
#include "runtime/search/lanes/vector_rows.h"

/* A strip of the Jacobian with this many rows stays in the nearest cache. */
enum { STRIP_ROWS = 64 };

typedef vector tile[TILE][TILE];

SPECIALIZED void add_rows(tile sums, const vector *left, const vector *right, int rows, int stride,
                          bool is_diagonal) {
    for (int row = 0; row < rows; row++, left += stride, right += stride) {
#pragma GCC unroll 4
        for (int i = 0; i < TILE; i++) {
#pragma GCC unroll 4
            for (int j = is_diagonal ? i : 0; j < TILE; j++) {
                sums[i][j] += left[i] * right[j];
            }
        }
    }
}

/* Adds a strip of error rows to a tile. After the last come the weight and the conditions. */
SPECIALIZED void form_tile(vector *normal, const sg_model *model, const vector *left,
                           const vector *right, int first, vector weight, bool is_diagonal) {
    const int stride = model->variables;
    const int side = sg_normal_side(model);
    const bool is_last = first + STRIP_ROWS >= model->rows;
    tile sums = {{{0}}};
    if (first > model->conditions) {
#pragma GCC unroll 16
        for (int i = 0; i < TILE * TILE; i++) {
            sums[i / TILE][i % TILE] = normal[i / TILE * side + i % TILE];
        }
    }
    add_rows(sums, left + first * stride, right + first * stride,
             is_last ? model->rows - first : STRIP_ROWS, stride, is_diagonal);
    if (is_last) {
#pragma GCC unroll 16
        for (int i = 0; i < TILE * TILE; i++) {
            sums[i / TILE][i % TILE] *= weight;
        }
        add_rows(sums, left, right, model->conditions, stride, is_diagonal);
    }
#pragma GCC unroll 16
    for (int i = 0; i < TILE * TILE; i++) {
        normal[i / TILE * side + i % TILE] = sums[i / TILE][i % TILE];
    }
}

/* The upper triangle of J^T W J. */
static void form_normal(vector *normal, const sg_model *model, const vector *jacobian,
                        vector weight) {
    int first = model->conditions;
    do {
        for (int top = 0; top < model->variables; top += TILE) {
            vector *row = normal + top * sg_normal_side(model);
            form_tile(row + top, model, jacobian + top, jacobian + top, first, weight, true);
            for (int left = top + TILE; left < model->variables; left += TILE) {
                form_tile(row + left, model, jacobian + top, jacobian + left, first, weight, false);
            }
        }
        first += STRIP_ROWS;
    } while (first < model->rows);
}

/* J^T W r, reading the Jacobian in the order in which it lies. */
static void form_gradient(vector *restrict gradient, const sg_model *model, const vector *jacobian,
                          const vector *rows, vector weight) {
    enum { GROUP = 4 };
    const int variables = model->variables;
    memset(gradient, 0, (size_t)variables * sizeof(vector));
    for (int first = 0; first < model->rows; first += GROUP) {
        vector factors[GROUP];
        const vector *derivatives[GROUP];
#pragma GCC unroll 4
        for (int k = 0; k < GROUP; k++) {
            const int row = first + k < model->rows ? first + k : first;
            derivatives[k] = jacobian + row * variables;
            factors[k] = rows[row] * (double)(row == first + k);
            if (row >= model->conditions) {
                factors[k] *= weight;
            }
        }
        for (int i = 0; i < variables; i++) {
            vector sum = gradient[i];
#pragma GCC unroll 4
            for (int k = 0; k < GROUP; k++) {
                sum += factors[k] * derivatives[k][i];
            }
            gradient[i] = sum;
        }
    }
}

/* U^T D U in place; the diagonal keeps 1/D and the rows above it D U. A pivot that rounding has
 * spoiled gives a bad trial, which the caller rejects. */
static void factorize(vector *normal, vector *factors, const sg_model *model, vector damping) {
    const int side = sg_normal_side(model);
    for (int k = 0; k < model->variables; k++) {
        vector *row = normal + k * side;
        for (int i = 0; i < k; i++) {
            factors[i] = normal[i * side + k] * normal[i * side + i];
        }
        for (int left = k - k % TILE; left < model->variables; left += TILE) {
            vector sums[TILE];
#pragma GCC unroll 4
            for (int j = 0; j < TILE; j++) {
                sums[j] = row[left + j];
            }
            for (int i = 0; i < k; i++) {
#pragma GCC unroll 4
                for (int j = 0; j < TILE; j++) {
                    sums[j] -= factors[i] * normal[i * side + left + j];
                }
            }
#pragma GCC unroll 4
            for (int j = 0; j < TILE; j++) {
                row[left + j] = sums[j];
            }
        }
        row[k] = 1 / (row[k] + damping);
    }
}

static void solve(vector *values, const vector *normal, const sg_model *model) {
    const int size = model->variables;
    const int side = sg_normal_side(model);
    for (int k = 0; k < size; k++) {
        const vector factor = values[k] * normal[k * side + k];
        for (int j = k + 1; j < size; j++) {
            values[j] -= factor * normal[k * side + j];
        }
    }
    for (int k = size - 1; k >= 0; k--) {
        const vector value = values[k] * normal[k * side + k];
        values[k] = value;
        for (int i = 0; i < k; i++) {
            values[i] -= value * normal[i * side + k];
        }
    }
}
