/* sg_lane_code.evaluate, for the width LANES. */
#include "runtime/search/lanes/lanes.h"

#include <stdint.h>
#include <string.h>

typedef double vector __attribute__((vector_size(LANES * sizeof(double)), may_alias));
typedef int64_t vector_mask __attribute__((vector_size(LANES * sizeof(double))));

/* A square of sums of this side stays in registers, of which AVX-512 has 32 and the others 16. */
enum { TILE = LANES == 8 ? SG_MOST_TILE : 3 };

/* For functions with an argument that is a constant at each call, and decides what is unrolled. */
#define SPECIALIZED static inline __attribute__((always_inline))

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

SPECIALIZED void mix_panel(vector *matrix, const vector *sources, const sg_model *model, int first,
                           int stride, int width) {
    const int *starts = &model->panel_starts[first / SG_PANEL];
    vector sums[SG_PANEL][TILE] = {{{0}}};
    for (const sg_mix_term *term = model->mix + starts[0]; term < model->mix + starts[1]; term++) {
#pragma GCC unroll 4
        for (int i = 0; i < SG_PANEL; i++) {
#pragma GCC unroll 4
            for (int j = 0; j < width; j++) {
                sums[i][j] += term->weights[i] * sources[term->source * width + j];
            }
        }
    }
#pragma GCC unroll 4
    for (int i = 0; i < SG_PANEL; i++) {
#pragma GCC unroll 4
        for (int j = 0; j < width; j++) {
            if (first + i < model->mixed_rows) {
                matrix[(first + i) * stride + j] = sums[i][j];
            }
        }
    }
}

/* In place, by way of a copy that is small enough for the nearest cache. */
SPECIALIZED void mix_columns(vector *matrix, vector *copy, const sg_model *model, int stride,
                             int width) {
    for (int row = 0; row < model->source_rows; row++) {
#pragma GCC unroll 4
        for (int j = 0; j < width; j++) {
            copy[row * width + j] = matrix[row * stride + j];
        }
    }
    for (int first = 0; first < model->mixed_rows; first += SG_PANEL) {
        mix_panel(matrix, copy, model, first, stride, width);
    }
}

static void mix(vector *matrix, vector *copy, const sg_model *model, int columns) {
    int done = 0;
    for (; done + TILE <= columns; done += TILE) {
        mix_columns(matrix + done, copy, model, columns, TILE);
    }
    for (; done + 2 <= columns; done += 2) {
        mix_columns(matrix + done, copy, model, columns, 2);
    }
    if (done < columns) {
        mix_columns(matrix + done, copy, model, columns, 1);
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
    const size_t added = (size_t)model->products.count * (size_t)parts;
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

/* Appends the objective's own errors to the kernel's rows and the products. */
static void add_own_rows(const sg_lanes *lanes, double *rows, double *jacobian,
                         const double *points) {
    const sg_model *model = lanes->model;
    const int first = (model->sources - model->own.error_count) * LANES;
    const size_t bytes = (size_t)model->own.error_count * sizeof(vector);
    double *derivatives = jacobian != NULL ? jacobian + first * model->variables : NULL;
    memset(rows + first, 0, bytes);
    if (derivatives != NULL) {
        memset(derivatives, 0, bytes * (size_t)model->variables);
    }
    for (int lane = 0; lane < LANES; lane++) {
        if ((lanes->skipped >> lane & 1U) == 0) {
            sg_model_own_rows(rows + first + lane, derivatives != NULL ? derivatives + lane : NULL,
                              LANES, model, model->own.errors, points + lane, lanes->own_scratch);
        }
    }
}

static void evaluate(sg_lanes *lanes, double *rows, double *jacobian, const double *points) {
    const sg_model *model = lanes->model;
    if (LANES == 1 && model->strang != NULL) {
        sg_strang_rows_evaluate(rows, jacobian, model->strang, points, model->strang_steps,
                                lanes->workspace);
    } else if (model->parts == 1) {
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
    if (model->own.error_count > 0) {
        add_own_rows(lanes, rows, jacobian, points);
    }
    mix((vector *)rows, (vector *)lanes->scratch, model, 1);
    ((vector *)rows)[model->conditions] += model->first_error_offset;
    if (jacobian != NULL) {
        mix((vector *)jacobian, (vector *)lanes->scratch, model, model->variables);
    }
}
