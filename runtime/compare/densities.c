/* Two densities exp(-V(q)) for hybrid Monte Carlo. A state holds several trajectories, each as its
 * positions and then its momenta, which start as a sample of exp(-V(q) - p^2 / 2). */
#include "runtime/compare/dynamics.h"

#include "base/memory.h"

#include <complex.h>
#include <math.h>
#include <string.h>

enum { CASES = 8, TRAJECTORIES = 64 };

static double sum_of_squares(const double *values, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
        sum += values[i] * values[i];
    }
    return sum;
}

/* Of an energy of some hundreds, after a random walk. */
static double rounding(const sg_flows *flows, double t_end, long steps) {
    (void)t_end;
    return 1e-13 * sqrt((double)steps * flows->count);
}

/* A scalar field on a periodic lattice. V is the sum over the sites of
 * mass f^2 / 2 + coupling f^4 / 4, less the product of each pair of neighbours. */
enum { SIDE = 16, SITES = SIDE * SIDE, FIRST_UPDATES = 40 };
static const double mass = 3.75;
static const double coupling = 0.2;

static void sum_neighbours(double *restrict sums, const double *restrict field) {
    for (int row = 0; row < SITES; row += SIDE) {
        const double *above = field + (row + SITES - SIDE) % SITES;
        const double *below = field + (row + SIDE) % SITES;
        double padded[SIDE + 2] = {field[row + SIDE - 1], [SIDE + 1] = field[row]};
        memcpy(padded + 1, field + row, SIDE * sizeof(double));
        for (int y = 0; y < SIDE; y++) {
            sums[row + y] = above[y] + below[y] + padded[y] + padded[y + 2];
        }
    }
}

static void add_to_field(double *restrict sum, double factor, const double *restrict field) {
    for (int i = 0; i < SITES; i++) {
        sum[i] += factor * field[i];
    }
}

/* p += dt f(q) + 2 dg f'(q) f(q) */
static void lattice_kick(double *restrict p, const double *restrict q, double dt, double dg) {
    double force[SITES];
    sum_neighbours(force, q);
    for (int i = 0; i < SITES; i++) {
        force[i] -= (mass + coupling * q[i] * q[i]) * q[i];
    }
    add_to_field(p, dt, force);
    if (dg != 0) {
        double gradient[SITES];
        sum_neighbours(gradient, force);
        for (int i = 0; i < SITES; i++) {
            gradient[i] -= (mass + 3 * coupling * q[i] * q[i]) * force[i];
        }
        add_to_field(p, 2 * dg, gradient);
    }
}

static double lattice_energy(const double *u) {
    double around[SITES];
    sum_neighbours(around, u);
    double sum = sum_of_squares(u + SITES, SITES) / 2;
    for (int i = 0; i < SITES; i++) {
        sum += (mass / 2 + coupling / 4 * u[i] * u[i]) * u[i] * u[i] - u[i] * around[i] / 2;
    }
    return sum;
}

static void lattice_advance(double *u, const void *data, const sg_flows *flows, double h,
                            long steps) {
    (void)data;
    for (double *q = u; q < u + 2 * SITES * TRAJECTORIES; q += 2 * SITES) {
        for (long i = 0; i < steps * flows->count; i++) {
            const int flow = (int)(i % flows->count);
            const double dt = creal(flows->times[flow]) * h;
            if (flows->operators[flow] == SG_KICK_ROW) {
                lattice_kick(q + SITES, q, dt, creal(flows->gradients[flow]) * h * h * h);
            } else {
                add_to_field(q, dt, q + SITES);
            }
        }
    }
}

static void draw_momenta(double *u, sg_draw *draw) {
    for (int i = 0; i < SITES; i++) {
        u[SITES + i] = sg_random_normal(&draw->random);
    }
}

/* One update of hybrid Monte Carlo, by short leapfrog steps. */
static void update_lattice(double *u, sg_draw *draw) {
    const double h = 0.06;
    double proposal[2 * SITES];
    draw_momenta(u, draw);
    memcpy(proposal, u, sizeof proposal);
    for (int steps = 20 + sg_random_below(&draw->random, 40); steps > 0; steps--) {
        add_to_field(proposal, h / 2, proposal + SITES);
        lattice_kick(proposal + SITES, proposal, h, 0);
        add_to_field(proposal, h / 2, proposal + SITES);
    }
    if (sg_random_uniform(&draw->random) < exp(lattice_energy(u) - lattice_energy(proposal))) {
        memcpy(u, proposal, sizeof proposal);
    }
}

static void *create_lattice(double *start, sg_draw *draw) {
    double chain[2 * SITES] = {0};
    for (int k = -FIRST_UPDATES; k < TRAJECTORIES; k++) {
        update_lattice(chain, draw);
        if (k >= 0) {
            draw_momenta(chain, draw);
            memcpy(start + 2 * SITES * k, chain, sizeof chain);
        }
    }
    return NULL;
}

/* Independent oscillators with the frequencies j / MODES. Each position is stored times its
 * frequency, so that the energy is half the sum of all squares. */
enum { MODES = 1000 };

typedef struct {
    double qq, qp, pq, pp;
} matrix;

static matrix times(matrix left, matrix right) {
    return (matrix){
        left.qq * right.qq + left.qp * right.pq, left.qq * right.qp + left.qp * right.pp,
        left.pq * right.qq + left.pp * right.pq, left.pq * right.qp + left.pp * right.pp};
}

/* The flows are linear, so all steps together are a power of one matrix. */
static matrix propagator(const sg_flows *flows, double h, long steps) {
    matrix step = {1, 0, 0, 1};
    for (int i = 0; i < flows->count; i++) {
        const double dt = creal(flows->times[i]) * h;
        const double dg = creal(flows->gradients[i]) * h * h * h;
        step = times(flows->operators[i] == SG_KICK_ROW ? (matrix){1, 0, 2 * dg - dt, 1}
                                                        : (matrix){1, dt, 0, 1},
                     step);
    }
    matrix power = {1, 0, 0, 1};
    for (; steps > 0; steps /= 2, step = times(step, step)) {
        power = steps % 2 == 1 ? times(step, power) : power;
    }
    return power;
}

static void gaussian_advance(double *u, const void *data, const sg_flows *flows, double h,
                             long steps) {
    (void)data;
    matrix modes[MODES];
    for (int j = 0; j < MODES; j++) {
        modes[j] = propagator(flows, h * (j + 1) / MODES, steps);
    }
    for (double *q = u; q < u + 2 * MODES * TRAJECTORIES; q += 2 * MODES) {
        for (int j = 0; j < MODES; j++) {
            const double moved = modes[j].qq * q[j] + modes[j].qp * q[MODES + j];
            q[MODES + j] = modes[j].pq * q[j] + modes[j].pp * q[MODES + j];
            q[j] = moved;
        }
    }
}

static double gaussian_energy(const double *u) {
    return sum_of_squares(u, 2 * MODES) / 2;
}

static void *create_gaussian(double *start, sg_draw *draw) {
    for (int i = 0; i < 2 * MODES * TRAJECTORIES; i++) {
        start[i] = sg_random_normal(&draw->random);
    }
    return NULL;
}

static const sg_dynamics lattice = {
    .destroy = sg_free, .advance = lattice_advance, .energy = lattice_energy, .rounding = rounding};
static const sg_dynamics gaussian = {.destroy = sg_free,
                                     .advance = gaussian_advance,
                                     .energy = gaussian_energy,
                                     .rounding = rounding};

const sg_testbed sg_lattice_testbed = {.name = "hmc",
                                       .title = "HMC for a lattice field",
                                       .aliases = " hmc-phi4 phi4 ",
                                       .max_operators = 2,
                                       .structure = SG_RKN,
                                       .size = 2 * SITES * TRAJECTORIES,
                                       .outputs = 1,
                                       .cases = CASES,
                                       .t_end = 12,
                                       .kicks = 3,
                                       .trajectories = TRAJECTORIES,
                                       .frequency = 2.78,
                                       .most_exponentials = 4000,
                                       .create = create_lattice,
                                       .dynamics = &lattice};

const sg_testbed sg_gaussian_testbed = {.name = "hmc-gaussian",
                                        .title = "HMC for a Gaussian",
                                        .aliases = " gaussian ",
                                        .max_operators = 2,
                                        .structure = SG_RKN,
                                        .size = 2 * MODES * TRAJECTORIES,
                                        .outputs = 1,
                                        .cases = CASES,
                                        .t_end = 1500,
                                        .kicks = 1,
                                        .trajectories = TRAJECTORIES,
                                        .frequency = 1,
                                        .create = create_gaussian,
                                        .dynamics = &gaussian};
