/* sg_lane_code.evaluate, for the width LANES. */
#include "runtime/search/lanes/lanes.h"

#include <stdint.h>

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

static void mix_rows(vector *mixed, const vector *sources, const sg_model *model) {
    for (int row = 0; row < model->rows; row++) {
        vector sum = {0};
        for (int k = model->row_starts[row]; k < model->row_starts[row + 1]; k++) {
            sum += model->mix[k].weight * sources[model->mix[k].source];
        }
        mixed[row] = sum;
    }
    mixed[model->conditions] += model->first_error_offset;
}

/* Four columns at a time; the overhang lands in the next row, which is written after it. */
static void mix_jacobian(vector *mixed, const vector *sources, const sg_model *model) {
    const int variables = model->variables;
    for (int row = 0; row < model->rows; row++) {
        for (int column = 0; column < variables; column += 4) {
            vector sums[4] = {{0}};
            for (int k = model->row_starts[row]; k < model->row_starts[row + 1]; k++) {
                const vector *source = sources + model->mix[k].source * variables + column;
#pragma GCC unroll 4
                for (int i = 0; i < 4; i++) {
                    sums[i] += model->mix[k].weight * source[i];
                }
            }
#pragma GCC unroll 4
            for (int i = 0; i < 4; i++) {
                mixed[row * variables + column + i] = sums[i];
            }
        }
    }
}

static void evaluate(sg_lanes *lanes, double *rows, double *jacobian, const double *points) {
    const sg_model *model = lanes->model;
    const bool is_complex = model->parts == 2;
    if (is_complex) {
        for (int variable = 0; variable < model->variables; variable++) {
            ((vector *)lanes->kernel_x)[model->slots[variable]] =
                ((const vector *)points)[variable];
        }
        points = lanes->kernel_x;
    }
    double *unmixed = model->is_mixed ? lanes->real_jacobian : jacobian;
    double *raw = is_complex ? lanes->kernel_jacobian : unmixed;
    model->batch(points, model->is_mixed ? lanes->kernel_rows : rows,
                 jacobian != NULL ? raw : NULL);
    if (jacobian != NULL && is_complex) {
        split_complex((vector *)unmixed, (const vector *)raw, model);
    }
    if (model->is_mixed) {
        mix_rows((vector *)rows, (const vector *)lanes->kernel_rows, model);
        if (jacobian != NULL) {
            mix_jacobian((vector *)jacobian, (const vector *)unmixed, model);
        }
    }
}
