/* Fisher's equation u_t = D u_xx + R u (1 - u) on a circle. Diffusion cannot run backwards, so an
 * order above 2 takes complex steps with positive real parts. */
#ifndef FISHER_H
#define FISHER_H

#include "method.h"

#include <math.h>

enum { POINTS = 32 };

static const double DIFFUSIVITY = 1;
static const double RATE = 2;
static const double T_END = 1;

/* In Fourier space. `context` holds the roots of unity. */
static void diffuse(double complex dt, double complex *u, void *context) {
    const double complex *roots = context;
    double complex modes[POINTS] = {0};
    for (int k = 0; k < POINTS; k++) {
        for (int j = 0; j < POINTS; j++) {
            modes[k] += conj(roots[k * j % POINTS]) * u[j];
        }
        const int wavenumber = k <= POINTS / 2 ? k : k - POINTS;
        modes[k] *= cexp(-DIFFUSIVITY * wavenumber * wavenumber * dt) / POINTS;
    }
    for (int j = 0; j < POINTS; j++) {
        u[j] = 0;
        for (int k = 0; k < POINTS; k++) {
            u[j] += roots[k * j % POINTS] * modes[k];
        }
    }
}

static void react(double complex dt, double complex *u, void *context) {
    (void)context;
    const double complex growth = cexp(RATE * dt);
    for (int j = 0; j < POINTS; j++) {
        u[j] *= growth / (1 + (growth - 1) * u[j]);
    }
}

static void start(double complex *u, double complex *roots) {
    for (int j = 0; j < POINTS; j++) {
        roots[j] = cexp(2 * acos(-1) * I * j / POINTS);
        u[j] = 0.5 + 0.4 * creal(roots[j]);
    }
}

static void solve(double complex *u, long steps) {
    double complex roots[POINTS];
    start(u, roots);
    method_steps(diffuse, react, T_END / (double)steps, steps, u, roots);
}

static double distance(const double complex *u, const double complex *v) {
    double largest = 0;
    for (int j = 0; j < POINTS; j++) {
        const double entry = cabs(u[j] - v[j]);
        largest = entry > largest || isnan(entry) ? entry : largest;
    }
    return largest;
}

#endif
