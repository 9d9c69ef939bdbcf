/* One orbit of q'' = -q / |q|^3 with ever smaller steps, in the precision of method.h. The state
 * is (x, y, vx, vy).
 *
 *     splitgen export blanes-moan-4 --format c --name method -o method.h
 *     cc kepler.c -lm
 */
#include "method.h"

#include <math.h>
#include <stdio.h>

typedef method_real real;

/* 2 pi, in pieces that add up to quad precision. */
#define PERIOD ((real)6.283185307179586 + 2.4492935982947064e-16 - 5.989539619436679e-33)

/* Two steps of Newton's method carry a double's root to quad precision. */
static real root(real square) {
    real x = sqrt((double)square);
    x = (x + square / x) / 2;
    return (x + square / x) / 2;
}

static void drift(real dt, real *u, void *context) {
    (void)context;
    u[0] += dt * u[2];
    u[1] += dt * u[3];
}

static void kick(real dt, real *u, void *context) {
    (void)context;
    const real square = u[0] * u[0] + u[1] * u[1];
    const real pull = dt / (square * root(square));
    u[2] -= pull * u[0];
    u[3] -= pull * u[1];
}

/* The exact orbit, of eccentricity 1/2, is back at its start after one period. */
static double orbit_error(long steps) {
    const real start[4] = {0.5, 0, 0, root(3)};
    real u[4] = {start[0], start[1], start[2], start[3]};
    method_steps(drift, kick, PERIOD / (real)steps, steps, u, NULL);
    double error = 0;
    for (int i = 0; i < 4; i++) {
        error = hypot(error, (double)(u[i] - start[i]));
    }
    return error;
}

int main(void) {
    const double goal = sizeof(real) > sizeof(double) ? 1e-25 : 1e-8;
    double error = orbit_error(32);
    puts("steps      error  order");
    for (long steps = 64; steps < 100000 && error > goal; steps *= 2) {
        const double last_error = error;
        error = orbit_error(steps);
        printf("%5ld  %.3e  %5.2f\n", steps, error, log2(last_error / error));
    }
    return 0;
}
