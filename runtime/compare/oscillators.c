/* The pendulum, the Henon-Heiles system and the Toda lattice. Each potential is 0 at rest. */
#include "runtime/compare/mechanics.h"

enum { TODA_SIZE = 10 };

static void pendulum_kick(double *p, const double *q, double dt, double dg) {
    *p += sin(*q) * (dg != 0 ? 2 * dg * cos(*q) - dt : -dt);
}

static double pendulum_potential(const double *q) {
    return 1 - cos(*q);
}

static void *create_pendulum(double *start, sg_draw *draw) {
    static const sg_laws laws = {.positions = 1,
                                 .kick = pendulum_kick,
                                 .potential = pendulum_potential,
                                 .reference_step = 0.25};
    start[1] = sg_draw_between(draw, 1, 1.8);
    return sg_motion_new(&laws);
}

static void henon_heiles_kick(double *p, const double *q, double dt, double dg) {
    const double x = q[0];
    const double y = q[1];
    const double fx = -x - 2 * x * y;
    const double fy = -y - x * x + y * y;
    p[0] += dt * fx - 2 * dg * ((1 + 2 * y) * fx + 2 * x * fy);
    p[1] += dt * fy - 2 * dg * (2 * x * fx + (1 - 2 * y) * fy);
}

static double henon_heiles_potential(const double *q) {
    const double x = q[0];
    const double y = q[1];
    return (x * x + y * y) / 2 + x * x * y - y * y * y / 3;
}

static void *create_henon_heiles(double *start, sg_draw *draw) {
    static const sg_laws laws = {.positions = 2,
                                 .kick = henon_heiles_kick,
                                 .potential = henon_heiles_potential,
                                 .reference_step = 0.25};
    double norm = 0;
    for (int j = 0; j < 4; j++) {
        start[j] = sg_random_normal(&draw->random);
        norm = hypot(norm, start[j]);
    }
    for (int j = 0; j < 4; j++) {
        start[j] *= 0.4 / norm;
    }
    return sg_motion_new(&laws);
}

static int next(int i) {
    return i + 1 < TODA_SIZE ? i + 1 : 0;
}

/* Spring i pushes particle i back and the next one on. */
static void toda_kick(double *p, const double *q, double dt, double dg) {
    double springs[TODA_SIZE];
    double force[TODA_SIZE];
    for (int i = 0; i < TODA_SIZE; i++) {
        springs[i] = exp(q[i] - q[next(i)]);
    }
    for (int i = 0; i < TODA_SIZE; i++) {
        force[next(i)] = springs[i] - springs[next(i)];
    }
    for (int i = 0; i < TODA_SIZE; i++) {
        springs[i] *= dt + 2 * dg * (force[i] - force[next(i)]);
    }
    for (int i = 0; i < TODA_SIZE; i++) {
        p[next(i)] += springs[i] - springs[next(i)];
    }
}

static double toda_potential(const double *q) {
    double sum = 0;
    for (int i = 0; i < TODA_SIZE; i++) {
        sum += expm1(q[i] - q[next(i)]);
    }
    return sum;
}

static void *create_toda(double *start, sg_draw *draw) {
    static const sg_laws laws = {.positions = TODA_SIZE,
                                 .kick = toda_kick,
                                 .potential = toda_potential,
                                 .reference_step = 0.2};
    double *p = start + TODA_SIZE;
    double mean = 0;
    for (int i = 0; i < TODA_SIZE; i++) {
        p[i] = 0.6 * sg_random_normal(&draw->random);
        mean += p[i] / TODA_SIZE;
    }
    for (int i = 0; i < TODA_SIZE; i++) {
        p[i] -= mean;
    }
    return sg_motion_new(&laws);
}

const sg_testbed sg_pendulum_testbed = {.name = "pendulum",
                                        .title = "Pendulum",
                                        .aliases = "",
                                        .max_operators = 2,
                                        .structure = SG_RKN,
                                        .size = 2,
                                        .outputs = SG_SAMPLED_TIMES,
                                        .cases = SG_SAMPLED_STARTS,
                                        .t_end = 100,
                                        .kicks = 25,
                                        .t_for_order = 8,
                                        .create = create_pendulum,
                                        .dynamics = &sg_mechanics};

const sg_testbed sg_henon_heiles_testbed = {.name = "henon-heiles",
                                            .title = "Henon-Heiles system",
                                            .aliases = " henon ",
                                            .max_operators = 2,
                                            .structure = SG_RKN,
                                            .size = 4,
                                            .outputs = SG_SAMPLED_TIMES,
                                            .cases = SG_SAMPLED_STARTS,
                                            .t_end = 100,
                                            .kicks = 20,
                                            .t_for_order = 8,
                                            .create = create_henon_heiles,
                                            .dynamics = &sg_mechanics};

const sg_testbed sg_toda_testbed = {.name = "toda",
                                    .title = "Toda lattice",
                                    .aliases = "",
                                    .max_operators = 2,
                                    .structure = SG_RKN,
                                    .size = 2 * TODA_SIZE,
                                    .outputs = SG_SAMPLED_TIMES,
                                    .cases = SG_SAMPLED_STARTS,
                                    .t_end = 50,
                                    .kicks = 50,
                                    .t_for_order = 8,
                                    .create = create_toda,
                                    .dynamics = &sg_mechanics};
