/* i u' = -u''/2 + V u in a Poeschl-Teller well, on a periodic grid. A is the kinetic energy and B
 * the potential. A state is an sg_wave of 2-norm 1. */
#include "base/memory.h"
#include "runtime/compare/dynamics.h"
#include "runtime/compare/fourier.h"

#include <string.h>

static const double LENGTH = 20;
static const double DEPTH = 5;
static const double LONGEST_SERIES = 2; /* in time; Bessel functions cost more the longer it is */

/* A or B, in the basis where it is diagonal. */
typedef struct {
    double energies[SG_GRID];
    double gradients[SG_GRID]; /* [V,[T,V]] = V'^2 */
    int twins[SG_GRID];        /* the first index with the same values */
} diagonal;

typedef struct {
    sg_fourier fourier;
    diagonal kinetic;
    diagonal potential;
    double highest; /* the spectrum lies between -DEPTH and this */
} well;

static void find_twins(diagonal *part) {
    for (int j = 0; j < SG_GRID; j++) {
        while (part->energies[part->twins[j]] != part->energies[j]) {
            part->twins[j]++;
        }
    }
}

static void *create_schroedinger(double *start, sg_draw *draw) {
    well *self = SG_NEW(well, 1);
    sg_fourier_init(&self->fourier);
    const double width = sg_draw_between(draw, 1, 2);
    const double centre = sg_draw_between(draw, -0.7, 0.7);
    double norm = 0;
    for (int j = 0; j < SG_GRID; j++) {
        const double x = LENGTH * j / SG_GRID - LENGTH / 2;
        const double k = 2 * M_PI / LENGTH * sg_fourier_mode(j);
        const double potential = -DEPTH / (cosh(x) * cosh(x));
        self->kinetic.energies[j] = k * k / 2;
        self->potential.energies[j] = potential;
        self->potential.gradients[j] = pow(2 * potential * tanh(x), 2);
        self->highest = fmax(self->highest, k * k / 2);
        start[j] = exp(-width * (x - centre) * (x - centre) / 2);
        norm = hypot(norm, start[j]);
    }
    for (int j = 0; j < SG_GRID; j++) {
        start[j] /= norm;
    }
    find_twins(&self->kinetic);
    find_twins(&self->potential);
    return self;
}

static void set_phases(sg_wave *phases, const diagonal *part, double complex dt, double complex dg,
                       double scale) {
    for (int j = 0; j < SG_GRID; j++) {
        const int twin = part->twins[j];
        if (twin == j) {
            const double complex phase =
                cexp(I * (dg * part->gradients[j] - dt * part->energies[j]));
            phases->re[j] = scale * creal(phase);
            phases->im[j] = scale * cimag(phase);
        } else {
            phases->re[j] = phases->re[twin];
            phases->im[j] = phases->im[twin];
        }
    }
}

static void advance(double *u, const void *data, const sg_flows *flows, double h, long steps) {
    const well *self = data;
    sg_wave *phases = SG_NEW(sg_wave, flows->count);
    for (int i = 0; i < flows->count; i++) {
        const bool is_kick = flows->operators[i] == SG_KICK_ROW;
        set_phases(&phases[i], is_kick ? &self->potential : &self->kinetic, flows->times[i] * h,
                   flows->gradients[i] * (h * h * h), is_kick ? 1 : 1.0 / SG_GRID);
    }
    sg_wave wave;
    memcpy(&wave, u, sizeof wave);
    for (long step = 0; step < steps; step++) {
        for (int i = 0; i < flows->count; i++) {
            if (flows->operators[i] == SG_KICK_ROW) {
                sg_wave_multiply(&wave, &phases[i]);
            } else {
                sg_fourier_forward(&wave, &self->fourier);
                sg_wave_multiply(&wave, &phases[i]);
                sg_fourier_backward(&wave, &self->fourier);
            }
        }
    }
    memcpy(u, &wave, sizeof wave);
    sg_free(phases);
}

/* image = (H - shift) wave */
static void apply_hamiltonian(sg_wave *image, const sg_wave *wave, const well *self, double shift) {
    *image = *wave;
    sg_fourier_forward(image, &self->fourier);
    for (int j = 0; j < SG_GRID; j++) {
        image->re[j] *= self->kinetic.energies[j] / SG_GRID;
        image->im[j] *= self->kinetic.energies[j] / SG_GRID;
    }
    sg_fourier_backward(image, &self->fourier);
    for (int j = 0; j < SG_GRID; j++) {
        image->re[j] += (self->potential.energies[j] - shift) * wave->re[j];
        image->im[j] += (self->potential.energies[j] - shift) * wave->im[j];
    }
}

static void add_multiple(sg_wave *sum, double complex factor, const sg_wave *wave) {
    for (int j = 0; j < SG_GRID; j++) {
        sum->re[j] += creal(factor) * wave->re[j] - cimag(factor) * wave->im[j];
        sum->im[j] += creal(factor) * wave->im[j] + cimag(factor) * wave->re[j];
    }
}

/* exp(-i dt H) as a series of Chebyshev polynomials (Tal-Ezer and Kosloff, 1984). */
static void propagate(sg_wave *wave, const well *self, double dt) {
    /* A power of two and a whole number, so that scaling H rounds as little as it can. */
    const double radius = exp2(ceil(log2((self->highest + DEPTH) / 2)));
    const double middle = round((self->highest - DEPTH) / 2);
    double complex phase = (double complex)cexpl(-I * (long double)middle * dt);
    sg_wave previous = {{0}, {0}};
    sg_wave term = *wave;
    *wave = previous;
    for (int n = 0;; n++, phase *= -I) {
        const double bessel = jn(n, radius * dt);
        if (n > radius * dt && fabs(bessel) < 1e-18) {
            return;
        }
        const double twice = n == 0 ? 1 : 2;
        add_multiple(wave, twice * bessel * phase, &term);
        sg_wave next;
        apply_hamiltonian(&next, &term, self, middle);
        for (int j = 0; j < SG_GRID; j++) {
            next.re[j] = twice / radius * next.re[j] - previous.re[j];
            next.im[j] = twice / radius * next.im[j] - previous.im[j];
        }
        previous = term;
        term = next;
    }
}

static void solve(double *u, const void *data, double from, double to) {
    const int pieces = (int)ceil((to - from) / LONGEST_SERIES);
    sg_wave wave;
    memcpy(&wave, u, sizeof wave);
    for (int piece = 0; piece < pieces; piece++) {
        propagate(&wave, data, (to - from) / pieces);
    }
    memcpy(u, &wave, sizeof wave);
}

static double energy(const double *u, const well *self) {
    sg_wave wave;
    sg_wave image;
    memcpy(&wave, u, sizeof wave);
    apply_hamiltonian(&image, &wave, self, 0);
    double sum = 0;
    for (int j = 0; j < SG_GRID; j++) {
        sum += wave.re[j] * image.re[j] + wave.im[j] * image.im[j];
    }
    return sum;
}

static double energy_error(const double *u, const double *start, const void *data) {
    return fabs(energy(u, data) / energy(start, data) - 1);
}

/* Every step repeats the same rounded factors, so their errors add up. */
static double rounding(const sg_flows *flows, double t_end, long steps) {
    return 2e-14 * (1 + t_end) + 2e-16 * (double)steps * flows->count;
}

static const sg_dynamics waves = {.destroy = sg_free,
                                  .advance = advance,
                                  .solve = solve,
                                  .energy_error = energy_error,
                                  .rounding = rounding};

const sg_testbed sg_schroedinger_testbed = {.name = "schroedinger",
                                            .title = "Schroedinger equation",
                                            .aliases = " schrodinger poeschl-teller ",
                                            .max_operators = 2,
                                            .takes_complex = true,
                                            .structure = SG_RKN,
                                            .size = 2 * SG_GRID,
                                            .outputs = SG_SAMPLED_TIMES,
                                            .cases = SG_SAMPLED_STARTS,
                                            .t_end = 20,
                                            .kicks = 150,
                                            .t_for_order = 8,
                                            .has_resonances = true,
                                            .create = create_schroedinger,
                                            .dynamics = &waves};
