#include "runtime/compare/mechanics.h"

#include "base/memory.h"

/* Bulirsch's sequence, under which extrapolation magnifies rounding less than tenfold. */
static const int SUBSTEPS[] = {1, 2, 3, 4, 6, 8, 12, 16};

/* The reference works in more than double precision, so that only the force is rounded. */
typedef struct {
    long double at[2 * SG_MAX_POSITIONS];
} wide_state;

sg_motion *sg_motion_new(const sg_laws *laws) {
    sg_motion *motion = SG_NEW(sg_motion, 1);
    motion->laws = laws;
    return motion;
}

static void advance(double *u, const void *data, const sg_flows *flows, double h, long steps) {
    const sg_laws *laws = ((const sg_motion *)data)->laws;
    double *p = u + laws->positions;
    for (long step = 0; step < steps; step++) {
        for (int i = 0; i < flows->count; i++) {
            const double dt = creal(flows->times[i]) * h;
            if (flows->operators[i] == SG_KICK_ROW) {
                laws->kick(p, u, dt, creal(flows->gradients[i]) * h * h * h);
            } else if (laws->flow != NULL) {
                laws->flow(u, dt);
            } else {
                for (int j = 0; j < laws->positions; j++) {
                    u[j] += dt * p[j];
                }
            }
        }
    }
}

static void leapfrog(wide_state *u, const sg_laws *laws, long double dt, int steps) {
    const int n = laws->positions;
    const long double h = dt / steps;
    for (int step = 0; step < steps; step++) {
        double q[SG_MAX_POSITIONS] = {0};
        double force[SG_MAX_POSITIONS] = {0};
        for (int j = 0; j < n; j++) {
            q[j] = (double)(u->at[j] + h / 2 * u->at[n + j]);
        }
        laws->kick(force, q, 1, 0);
        if (laws->flow_force != NULL) {
            laws->flow_force(force, q, 1, 0);
        }
        for (int j = 0; j < n; j++) {
            u->at[j] += h * (u->at[n + j] + h / 2 * force[j]);
            u->at[n + j] += h * force[j];
        }
    }
}

/* The leapfrog's error is a series in h^2. Lagrange's formula takes it to h = 0. */
static void extrapolated_step(wide_state *u, const sg_laws *laws, long double dt) {
    wide_state change = {{0}};
    for (int k = 0; k < SG_COUNT(SUBSTEPS); k++) {
        const int square = SUBSTEPS[k] * SUBSTEPS[k];
        long double weight = 1;
        for (int m = 0; m < SG_COUNT(SUBSTEPS); m++) {
            weight *= m == k ? 1 : (long double)square / (square - SUBSTEPS[m] * SUBSTEPS[m]);
        }
        wide_state end = *u;
        leapfrog(&end, laws, dt, SUBSTEPS[k]);
        for (int j = 0; j < 2 * laws->positions; j++) {
            change.at[j] += weight * (end.at[j] - u->at[j]);
        }
    }
    for (int j = 0; j < 2 * laws->positions; j++) {
        u->at[j] += change.at[j];
    }
}

static void solve(double *u, const void *data, double from, double to) {
    const sg_motion *motion = data;
    if (motion->solution != NULL) {
        motion->solution(u, motion->epoch + to);
        return;
    }
    const int size = 2 * motion->laws->positions;
    const long steps = (long)ceil((to - from) / motion->laws->reference_step);
    wide_state wide = {{0}};
    for (int j = 0; j < size; j++) {
        wide.at[j] = u[j];
    }
    for (long step = 0; step < steps; step++) {
        extrapolated_step(&wide, motion->laws, ((long double)to - from) / steps);
    }
    for (int j = 0; j < size; j++) {
        u[j] = (double)wide.at[j];
    }
}

static double energy(const double *u, const sg_laws *laws) {
    double sum = laws->potential(u);
    for (int j = laws->positions; j < 2 * laws->positions; j++) {
        sum += u[j] * u[j] / 2;
    }
    return sum;
}

static double energy_error(const double *u, const double *start, const void *data) {
    const sg_laws *laws = ((const sg_motion *)data)->laws;
    return fabs(energy(u, laws) / energy(start, laws) - 1);
}

/* Rounding makes the energy walk at random, and the phase drifts with it. */
static double rounding(const sg_flows *flows, double t_end, long steps) {
    return 1e-15 * (1 + t_end) * sqrt((double)steps * flows->count);
}

const sg_dynamics sg_mechanics = {.destroy = sg_free,
                                  .advance = advance,
                                  .solve = solve,
                                  .energy_error = energy_error,
                                  .rounding = rounding};
