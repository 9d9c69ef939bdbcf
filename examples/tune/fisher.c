/* A simulator for `splitgen tune`: Fisher's equation u_t = D u_xx + R u (1 - u) on a circle.
 * Diffusion cannot run backwards, so an order above 2 takes complex steps with positive real parts.
 *
 *   cc -O2 fisher.c -lm -o fisher
 *   splitgen tune -p 4 -s 6 --ansatz symmetric --complex --positive --run ./fisher --steps 4
 */
#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_STAGES = 128, POINTS = 32 };

static const double DIFFUSIVITY = 0.5;
static const double RATE = 4;
static const double T_END = 1;

static int stages;
static double complex times[MOST_STAGES][2];
static double complex roots[POINTS];

static int read_table(const char *path) {
    FILE *file = fopen(path, "r");
    if (file == NULL) {
        return 0;
    }
    int is_read = fscanf(file, "%d", &stages) == 1 && stages <= MOST_STAGES;
    for (int i = 0; is_read && i < 2 * stages; i++) {
        double parts[2] = {0, 0};
        is_read = fscanf(file, "%lf %lf", &parts[0], &parts[1]) == 2;
        times[i / 2][i % 2] = parts[0] + I * parts[1];
    }
    fclose(file);
    return is_read;
}

static void diffuse(double complex *u, double complex dt) {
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

static void react(double complex *u, double complex dt) {
    const double complex growth = cexp(RATE * dt);
    for (int j = 0; j < POINTS; j++) {
        u[j] *= growth / (1 + (growth - 1) * u[j]);
    }
}

int main(int argc, char **argv) {
    const long steps = argc == 4 ? strtol(argv[2], NULL, 10) : 0;
    if (steps < 1 || !read_table(argv[1])) {
        fprintf(stderr, "usage: fisher TABLE STEPS CASE, with a complex TABLE\n");
        return 1;
    }
    const double phase = strtod(argv[3], NULL);
    double complex u[POINTS];
    for (int j = 0; j < POINTS; j++) {
        const double x = 2 * acos(-1) * j / POINTS;
        roots[j] = cexp(I * x);
        u[j] = 0.3 + 0.2 * cos(x) + 0.08 * cos(2 * x + phase);
    }
    const double h = T_END / (double)steps;
    for (long step = 0; step < steps; step++) {
        for (int i = 0; i < stages; i++) {
            diffuse(u, times[i][0] * h);
            react(u, times[i][1] * h);
        }
    }
    for (int j = 0; j < POINTS; j++) { /* the solution is real */
        printf("%.17g\n", creal(u[j]));
    }
    return 0;
}
