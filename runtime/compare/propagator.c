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
    double complex *sum;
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
    self->sum = sum;
    return self;
}

static void destroy(void *data) {
    problem *self = data;
    for (int k = 0; k < self->operators; k++) {
        sg_spectrum_clear(&self->parts[k]);
    }
    sg_spectrum_clear(&self->whole);
    sg_free(self->sum);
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

static void advance(double *u, const void *data, const sg_flows *flows, double h, long steps) {
    const problem *self = data;
    const int size = self->whole.size;
    double complex *power = sg_square_new(size);
    for (int i = 0; i < flows->count; i++) {
        apply_flow(power, &self->parts[flows->operators[i]], flows->times[i] * h);
    }
    for (long rest = steps; rest > 0; rest /= 2) {
        if (rest % 2 == 1) {
            multiply((double complex *)u, power, size);
        }
        if (rest > 1) {
            multiply(power, power, size);
        }
    }
    sg_free(power);
}

static void solve(double *u, const void *data, double from, double to) {
    const problem *self = data;
    apply_flow((double complex *)u, &self->whole, to - from);
}

/* |S* H S - H| / |H| in the Frobenius norm. With S = 1 + C, that matrix is H C + C* H S. */
static double energy_error(const double *u, const double *start, const void *data) {
    (void)start;
    const problem *self = data;
    const int size = self->whole.size;
    const double complex *change = (const double complex *)u;
    double complex *defect = sg_square_new(size);
    double complex *adjoint = sg_square_new(size);
    double complex *image = sg_square_new(size);
    sg_square_add_product(defect, self->sum, change, size);
    for (int i = 0; i < size * size; i++) {
        adjoint[i] = conj(change[i % size * size + i / size]);
        image[i] = self->sum[i] + defect[i];
    }
    sg_square_add_product(defect, adjoint, image, size);
    const double error = sg_square_norm(defect, size) / sg_square_norm(self->sum, size);
    sg_free(image);
    sg_free(adjoint);
    sg_free(defect);
    return error;
}

static double rounding(const sg_flows *flows, double t_end, long steps) {
    (void)flows;
    (void)steps;
    return 1e-13 * t_end;
}

const sg_dynamics sg_propagation = {.destroy = destroy,
                                    .advance = advance,
                                    .solve = solve,
                                    .energy_error = energy_error,
                                    .rounding = rounding};
