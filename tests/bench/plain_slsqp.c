/* The peer of the search: NLopt's SLSQP from random starts, on the logarithm of the LEM, with the
 * scalar functions of a generated kernel. Prints one JSON object. Built by rivals.py. */
#include "base/clock.h"
#include "base/random.h"

#include <nlopt.h>
#include <stdio.h>
#include <stdlib.h>

/* kernel.c is linked in. rivals.py checks that these are its sizes. */
enum { KERNEL_UNKNOWNS = 11, KERNEL_CONDITIONS = 10, KERNEL_LEADING = 18 };
void kernel_conditions(const double *x, double *r, double *jacobian);
void kernel_leading(const double *x, double *r, double *jacobian);

static double log_error(unsigned unknowns, const double *x, double *gradient, void *data) {
    (void)data;
    double r[KERNEL_LEADING];
    double jacobian[KERNEL_LEADING * KERNEL_UNKNOWNS];
    kernel_leading(x, r, gradient != NULL ? jacobian : NULL);
    double square = 0;
    for (int row = 0; row < KERNEL_LEADING; row++) {
        square += r[row] * r[row];
    }
    for (unsigned i = 0; gradient != NULL && i < unknowns; i++) {
        gradient[i] = 0;
        for (unsigned row = 0; row < KERNEL_LEADING; row++) {
            gradient[i] += r[row] * jacobian[row * unknowns + i] / square;
        }
    }
    return log(square) / 2;
}

static void conditions(unsigned count, double *r, unsigned unknowns, const double *x,
                       double *jacobian, void *data) {
    (void)count;
    (void)unknowns;
    (void)data;
    kernel_conditions(x, r, jacobian);
}

static double checked_error(const double *x) {
    double r[KERNEL_CONDITIONS];
    kernel_conditions(x, r, NULL);
    for (int row = 0; row < KERNEL_CONDITIONS; row++) {
        if (!(fabs(r[row]) < 1e-9)) {
            return INFINITY;
        }
    }
    return exp(log_error(KERNEL_UNKNOWNS, x, NULL, NULL));
}

/* Arguments: seed, target, seconds. */
int main(int argc, char **argv) {
    if (argc != 4) {
        return 2;
    }
    sg_random random = {strtoull(argv[1], NULL, 10)};
    const double target = strtod(argv[2], NULL);
    const double cap = strtod(argv[3], NULL);
    double tolerances[KERNEL_CONDITIONS];
    for (int row = 0; row < KERNEL_CONDITIONS; row++) {
        tolerances[row] = 1e-10;
    }
    nlopt_opt optimizer = nlopt_create(NLOPT_LD_SLSQP, KERNEL_UNKNOWNS);
    if (optimizer == NULL || nlopt_set_min_objective(optimizer, log_error, NULL) < 0 ||
        nlopt_add_equality_mconstraint(optimizer, KERNEL_CONDITIONS, conditions, NULL, tolerances) <
            0 ||
        nlopt_set_xtol_abs1(optimizer, 1e-10) < 0 || nlopt_set_maxeval(optimizer, 500) < 0) {
        return 1;
    }
    const double began = sg_seconds();
    double best = 1e300;
    long starts = 0;
    for (; best > target && sg_seconds() - began < cap; starts++) {
        double x[KERNEL_UNKNOWNS];
        for (int i = 0; i < KERNEL_UNKNOWNS; i++) {
            x[i] = 2 * sg_random_uniform(&random) - 1;
        }
        double least = 0;
        nlopt_optimize(optimizer, x, &least); /* its verdict says little; the residuals decide */
        best = fmin(best, checked_error(x));
    }
    printf("{\"seconds\": %g, \"best\": %g, \"starts\": %ld}\n", sg_seconds() - began, best,
           starts);
    nlopt_destroy(optimizer);
    return 0;
}
