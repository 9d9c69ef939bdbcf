/* A simulator for `splitgen tune`: the pendulum q' = p, p' = -sin q, up to t = 100.
 *
 *   cc -O2 pendulum.c -lm -o pendulum
 *   splitgen tune --tolerance 1e-5 --structure rkn --multiple-of 10 --run ./pendulum
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_STAGES = 128, OUTPUTS = 10, SWINGS = 4 };

static const double T_END = 100;

static int stages;
static double a[MOST_STAGES];
static double b[MOST_STAGES];

static int read_table(const char *path) {
    FILE *file = fopen(path, "r");
    if (file == NULL) {
        return 0;
    }
    int is_read = fscanf(file, "%d", &stages) == 1 && stages <= MOST_STAGES;
    for (int i = 0; is_read && i < stages; i++) {
        is_read = fscanf(file, "%lf %lf", &a[i], &b[i]) == 2;
    }
    fclose(file);
    return is_read;
}

static void swing(double p, long steps) {
    const double h = T_END / (double)steps;
    double q = 0;
    for (long step = 1; step <= steps; step++) {
        for (int i = 0; i < stages; i++) {
            q += a[i] * h * p;
            p -= b[i] * h * sin(q);
        }
        if (step % (steps / OUTPUTS) == 0) {
            printf("%.17g %.17g\n", q, p);
        }
    }
}

int main(int argc, char **argv) {
    const long steps = argc == 4 ? strtol(argv[2], NULL, 10) : 0;
    if (steps < 1 || steps % OUTPUTS != 0 || !read_table(argv[1])) {
        fprintf(stderr, "usage: pendulum TABLE STEPS CASE, with STEPS a multiple of %d\n", OUTPUTS);
        return 1;
    }
    /* Each case spreads its own speeds over the range that matters, 1 to 1.8. */
    const double shift = fmod(0.618 * strtod(argv[3], NULL), 1);
    for (int k = 0; k < SWINGS; k++) {
        swing(1 + 0.8 * (k + shift) / SWINGS, steps);
    }
    return 0;
}
