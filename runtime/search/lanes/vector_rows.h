/* sg_lane_code.evaluate, for the width LANES. */
#include "runtime/search/lanes/lanes.h"

#include <stdint.h>
#include <string.h>

typedef double vector __attribute__((vector_size(LANES * sizeof(double)), may_alias));
typedef int64_t vector_mask __attribute__((vector_size(LANES * sizeof(double))));

/* The rows are holomorphic: by the imaginary part, the derivative is i times that by the real. */
static void split_complex(vector *real, const vector *complex, const sg_model *model) {
    const int variables = model->variables;
    for (int row = 0; row < model->kernel_rows; row += 2) {
        const vector *derivatives = complex + row * model->system->unknowns;
        vector *re = real + row * variables;
        vector *im = re + variables;
        for (int variable = 0; variable < variables; variable++) {
            const int slot = model->slots[variable];
            re[variable] = slot % 2 == 0 ? derivatives[slot] : -derivatives[slot];
            im[variable] = derivatives[slot ^ 1];
        }
    }
}

/* `width` is a constant at each call, so the sums stay in registers. */
static inline __attribute__((always_inline)) void
mix_columns(vector *mixed, const vector *sources, const sg_model *model, int stride, int width) {
    for (int row = 0; row < model->mixed_rows; row++) {
        vector sums[8] = {{0}};
        for (int k = model->row_starts[row]; k < model->row_starts[row + 1]; k++) {
            const vector *source = sources + model->mix[k].source * stride;
#pragma GCC unroll 8
            for (int i = 0; i < width; i++) {
                sums[i] += model->mix[k].weight * source[i];
            }
        }
#pragma GCC unroll 8
        for (int i = 0; i < width; i++) {
            mixed[row * stride + i] = sums[i];
        }
    }
}

/* In place, by way of a copy. The last four columns may overlap those before them. */
static void mix(vector *matrix, vector *copy, const sg_model *model, int columns) {
    memcpy(copy, matrix, (size_t)(model->source_rows * columns) * sizeof(vector));
    int done = 0;
    for (; done + 8 <= columns; done += 8) {
        mix_columns(matrix + done, copy + done, model, columns, 8);
    }
    for (; done < columns && columns >= 4; done += 4) {
        done = done + 4 <= columns ? done : columns - 4;
        mix_columns(matrix + done, copy + done, model, columns, 4);
    }
    for (; done < columns; done++) {
        mix_columns(matrix + done, copy + done, model, columns, 1);
    }
}

/* Adds sign * left * right to a row, and its derivatives unless the Jacobian is NULL. */
static void add_product(vector *rows, vector *jacobian, int variables, int row, sg_product of,
                        double sign) {
    const vector left = sign * rows[of.left];
    const vector right = sign * rows[of.right];
    rows[row] += left * rows[of.right];
    for (int i = 0; jacobian != NULL && i < variables; i++) {
        jacobian[row * variables + i] +=
            left * jacobian[of.right * variables + i] + right * jacobian[of.left * variables + i];
    }
}

/* Appends the products to the kernel's rows. */
static void multiply(vector *rows, vector *jacobian, const sg_model *model) {
    const int parts = model->parts;
    const size_t added = (size_t)(model->sources - model->kernel_rows);
    memset(rows + model->kernel_rows, 0, added * sizeof(vector));
    if (jacobian != NULL) {
        memset(jacobian + model->kernel_rows * model->variables, 0,
               added * (size_t)model->variables * sizeof(vector));
    }
    for (int i = 0; i < model->products.count; i++) {
        const sg_product of = model->products.items[i];
        for (int left = 0; left < parts; left++) {
            for (int right = 0; right < parts; right++) {
                add_product(rows, jacobian, model->variables,
                            model->kernel_rows + i * parts + (left ^ right),
                            (sg_product){of.left * parts + left, of.right * parts + right},
                            left + right == 2 ? -1 : 1);
            }
        }
    }
}

static void evaluate(sg_lanes *lanes, double *rows, double *jacobian, const double *points) {
    const sg_model *model = lanes->model;
    if (model->parts == 1) {
        sg_lanes_call_kernel(lanes, rows, jacobian, points);
    } else {
        for (int i = 0; i < model->variables; i++) {
            ((vector *)lanes->complex_points)[model->slots[i]] = ((const vector *)points)[i];
        }
        sg_lanes_call_kernel(lanes, rows, jacobian != NULL ? lanes->scratch : NULL,
                             lanes->complex_points);
        if (jacobian != NULL) {
            split_complex((vector *)jacobian, (const vector *)lanes->scratch, model);
        }
    }
    if (model->products.count > 0) {
        multiply((vector *)rows, (vector *)jacobian, model);
    }
    mix((vector *)rows, (vector *)lanes->scratch, model, 1);
    ((vector *)rows)[model->conditions] += model->first_error_offset;
    if (jacobian != NULL) {
        mix((vector *)jacobian, (vector *)lanes->scratch, model, model->variables);
    }
}
