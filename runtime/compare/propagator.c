/* A propagator S is held as its change S - 1. Rounding errors then grow with the time covered, not
 * with the number of steps. */
#include "runtime/compare/propagator.h"

#include "base/memory.h"
#include "runtime/compare/square.h"

#include <math.h>
#include <string.h>

typedef struct {
    int operators;
    sg_spectrum parts[SG_MAX_OPERATORS];
    sg_spectrum whole;
} problem;

void *sg_propagator_create(const double complex *matrices, int operators, int size) {
    problem *self = SG_NEW(problem, 1);
    self->operators = operators;
    double complex *sum = sg_square_new(size);
    for (int k = 0; k < operators; k++) {
        const double complex *matrix = matrices + k * size * size;
        sg_spectrum_init(&self->parts[k], matrix, size);
        double norm = 0;
        for (int i = 0; i < size; i++) {
            norm = fmax(norm, fabs(self->parts[k].values[i]));
        }
        for (int i = 0; i < size; i++) {
            self->parts[k].values[i] /= norm;
        }
        for (int i = 0; i < size * size; i++) {
            sum[i] += matrix[i] / norm;
        }
    }
    sg_spectrum_init(&self->whole, sum, size);
    sg_free(sum);
    return self;
}

void sg_propagator_destroy(void *state) {
    problem *self = state;
    for (int k = 0; k < self->operators; k++) {
        sg_spectrum_clear(&self->parts[k]);
    }
    sg_spectrum_clear(&self->whole);
    sg_free(self);
}

/* S becomes exp(-i time X) S. */
static void apply_flow(double complex *change, const sg_spectrum *spectrum, double complex time) {
    const int size = spectrum->size;
    double complex *modes = sg_square_new(size);
    memcpy(modes, spectrum->adjoint, sizeof *modes * (size_t)(size * size));
    sg_square_add_product(modes, spectrum->adjoint, change, size);
    for (int i = 0; i < size; i++) {
        const double complex half = -I * time * spectrum->values[i] / 2;
        const double complex growth = 2 * cexp(half) * csinh(half);
        for (int j = 0; j < size; j++) {
            modes[i * size + j] *= growth;
        }
    }
    sg_square_add_product(change, spectrum->vectors, modes, size);
    sg_free(modes);
}

/* S becomes F S; the two may be one. */
static void multiply(double complex *change, const double complex *factor, int size) {
    double complex *product = sg_square_new(size);
    sg_square_add_product(product, factor, change, size);
    for (int i = 0; i < size * size; i++) {
        change[i] += factor[i] + product[i];
    }
    sg_free(product);
}

double sg_propagator_error(const void *state, const sg_flows *flows, double t_end, long steps) {
    const problem *self = state;
    const int size = self->whole.size;
    double complex *power = sg_square_new(size);
    double complex *total = sg_square_new(size);
    double complex *exact = sg_square_new(size);
    for (int i = 0; i < flows->count; i++) {
        apply_flow(power, &self->parts[flows->operators[i]],
                   flows->times[i] * (t_end / (double)steps));
    }
    for (long rest = steps; rest > 0; rest /= 2) {
        if (rest % 2 == 1) {
            multiply(total, power, size);
        }
        if (rest > 1) {
            multiply(power, power, size);
        }
    }
    apply_flow(exact, &self->whole, t_end);
    double error = 0;
    for (int i = 0; i < size * size; i++) {
        error = hypot(error, cabs(total[i] - exact[i]));
    }
    sg_free(exact);
    sg_free(total);
    sg_free(power);
    return error;
}

double sg_propagator_rounding(const sg_flows *flows, double t_end, long steps) {
    (void)flows;
    (void)steps;
    return 1e-13 * t_end;
}
