/* A scheme with gradients on a Kepler orbit, q'' = f(q) = -q / |q|^3. The state is (x, y, vx, vy).
 *
 *     splitgen export chin-4c --format c --name method -o method.h
 *     cc force_gradient.c -lm
 *
 * The kick is p += dt f(q) + 2 dg f'(q) M f(q), where M, the inverse mass, is 1 here. It needs the
 * Hessian of the potential, or else a second force evaluation at a displaced point:
 *
 *     dt f(q + d) = dt f(q) + 2 dg f'(q) M f(q) + dt f''(q)(d, d) / 2 + ...,  d = 2 (dg / dt) M
 * f(q).
 *
 * With dt = b h and dg = g h^3, the extra term is 2 (g^2 / b) h^5 f''(M f, M f). So the displaced
 * kick keeps order 4, and lowers a scheme of order 6 or 8 to order 4. It is still reversible and
 * preserves volume, but is not exactly symplectic.
 */
#include "method.h"

#include <math.h>
#include <stdio.h>

static void force(double *f, const double *q) {
    const double cube = pow(hypot(q[0], q[1]), 3);
    f[0] = -q[0] / cube;
    f[1] = -q[1] / cube;
}

static void drift(double dt, double *u, void *context) {
    (void)context;
    u[0] += dt * u[2];
    u[1] += dt * u[3];
}

/* For this force, f'(q) f(q) = 2 f(q) / |q|^3. */
static void kick_with_hessian(double dt, double dg, double *u, void *context) {
    (void)context;
    double f[2];
    force(f, u);
    const double weight = dt + 4 * dg / pow(hypot(u[0], u[1]), 3);
    u[2] += weight * f[0];
    u[3] += weight * f[1];
}

/* For any force, and any scheme that has no gradient where b is 0. */
static void kick_displaced(double dt, double dg, double *u, void *context) {
    (void)context;
    double f[2];
    force(f, u);
    if (dg != 0) {
        const double displaced[2] = {u[0] + 2 * dg / dt * f[0], u[1] + 2 * dg / dt * f[1]};
        force(f, displaced);
    }
    u[2] += dt * f[0];
    u[3] += dt * f[1];
}

/* An orbit of eccentricity 1/2 goes from its nearest point to its farthest in the time pi. */
static double half_orbit_error(method_gradient_flow kick, long steps) {
    double u[4] = {0.5, 0, 0, sqrt(3)};
    method_steps(drift, kick, acos(-1) / (double)steps, steps, u, NULL);
    return hypot(hypot(u[0] + 1.5, u[1]), hypot(u[2], u[3] + 1 / sqrt(3)));
}

int main(void) {
    const method_gradient_flow kicks[] = {kick_with_hessian, kick_displaced};
    puts("steps    Hessian  order  displaced  order");
    for (long steps = 16; steps <= 128; steps *= 2) {
        printf("%5ld", steps);
        for (int i = 0; i < 2; i++) {
            const double error = half_orbit_error(kicks[i], steps);
            printf("  %.3e  %5.2f", error, log2(half_orbit_error(kicks[i], steps / 2) / error));
        }
        putchar('\n');
    }
    return 0;
}
