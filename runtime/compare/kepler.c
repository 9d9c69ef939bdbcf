/* q'' = -q / |q|^3 in the plane, on orbits of period 2 pi: split into drift and kick, or as A with
 * the oblateness of the central body as B. */
#include "runtime/compare/mechanics.h"

static const double ECCENTRICITY = 0.5; /* of the unperturbed problem */
static const double OBLATENESS = 1e-3;

static void central_kick(double *p, const double *q, double dt, double dg) {
    const double square = q[0] * q[0] + q[1] * q[1];
    const double cube = square * sqrt(square);
    const double pull = (dg != 0 ? dt + 4 * dg / cube : dt) / cube;
    p[0] -= pull * q[0];
    p[1] -= pull * q[1];
}

static double central_potential(const double *q) {
    return -1 / hypot(q[0], q[1]);
}

/* The time counts from the pericentre. */
static void orbit(double *u, double time) {
    /* Kepler's equation is a contraction at the rate of the eccentricity. */
    const double mean_anomaly = atan2(sin(time), cos(time));
    double anomaly = mean_anomaly;
    for (int i = 0; i < 64; i++) {
        anomaly = mean_anomaly + ECCENTRICITY * sin(anomaly);
    }
    const double minor_axis = sqrt(1 - ECCENTRICITY * ECCENTRICITY);
    const double radius = 1 - ECCENTRICITY * cos(anomaly);
    u[0] = cos(anomaly) - ECCENTRICITY;
    u[1] = minor_axis * sin(anomaly);
    u[2] = -sin(anomaly) / radius;
    u[3] = minor_axis * cos(anomaly) / radius;
}

/* The first case starts at the pericentre, and the others anywhere on the same orbit. */
static void *create_kepler(double *start, sg_draw *draw) {
    static const sg_laws laws = {
        .positions = 2, .kick = central_kick, .potential = central_potential};
    sg_motion *motion = sg_motion_new(&laws);
    motion->solution = orbit;
    motion->epoch = draw->number == 1 ? 0 : sg_draw_between(draw, -M_PI, M_PI);
    orbit(start, motion->epoch);
    return motion;
}

/* The x with x - c sin x + s (1 - cos x) = mean: how far the eccentric anomaly moves from a point
 * where e cos E = c and e sin E = s. NAN if Newton's method fails, as it does off an ellipse. */
static double anomaly_change(double mean, double c, double s) {
    double x = mean;
    for (int i = 0; i < 32; i++) {
        const double change =
            (x - c * sin(x) + s * (1 - cos(x)) - mean) / (1 - c * cos(x) + s * sin(x));
        x -= change;
        if (fabs(change) < 1e-9) {
            return x;
        }
    }
    return NAN;
}

/* By Gauss's functions f and g, taken as changes so that a short flow rounds little. */
static void kepler_flow(double *u, double dt) {
    const double radius = sqrt(u[0] * u[0] + u[1] * u[1]);
    const double axis = 1 / (2 / radius - u[2] * u[2] - u[3] * u[3]);
    const double root = sqrt(axis);
    const double c = 1 - radius / axis;
    const double s = (u[0] * u[2] + u[1] * u[3]) / root;
    const double half = anomaly_change(dt / (axis * root), c, s) / 2;
    const double sine = 2 * sin(half) * cos(half);
    const double versine = 2 * sin(half) * sin(half);
    const double new_radius = radius + axis * (c * versine + s * sine);
    const double f_change = -axis / radius * versine;
    const double g = root * (radius * sine + axis * s * versine);
    const double f_rate = -root * sine / (radius * new_radius);
    const double g_rate_change = -axis / new_radius * versine;
    for (int j = 0; j < 2; j++) {
        const double q = u[j];
        u[j] += f_change * q + g * u[2 + j];
        u[2 + j] += f_rate * q + g_rate_change * u[2 + j];
    }
}

/* The body's axis is that of x. */
static double oblate_potential(const double *q) {
    const double square = q[0] * q[0] + q[1] * q[1];
    return central_potential(q) * (1 + OBLATENESS / (2 * square) * (1 - 3 * q[0] * q[0] / square));
}

static void oblateness_kick(double *p, const double *q, double dt, double dg) {
    (void)dg;
    const double square = q[0] * q[0] + q[1] * q[1];
    const double pull = dt * 1.5 * OBLATENESS / (square * square * sqrt(square));
    const double polar = 5 * q[0] * q[0] / square;
    p[0] -= pull * (3 - polar) * q[0];
    p[1] -= pull * (1 - polar) * q[1];
}

/* From the pericentre, in any direction. */
static void *create_perturbed_kepler(double *start, sg_draw *draw) {
    static const sg_laws laws = {.positions = 2,
                                 .kick = oblateness_kick,
                                 .potential = oblate_potential,
                                 .reference_step = 0.2,
                                 .flow = kepler_flow,
                                 .flow_force = central_kick};
    const double eccentricity = sg_draw_between(draw, 0.1, 0.3);
    const double angle = sg_draw_between(draw, 0, 2 * M_PI);
    const double speed = sqrt((1 + eccentricity) / (1 - eccentricity));
    start[0] = (1 - eccentricity) * cos(angle);
    start[1] = (1 - eccentricity) * sin(angle);
    start[2] = -speed * sin(angle);
    start[3] = speed * cos(angle);
    return sg_motion_new(&laws);
}

const sg_testbed sg_kepler_testbed = {.name = "kepler",
                                      .title = "Kepler orbit",
                                      .aliases = " orbit ",
                                      .max_operators = 2,
                                      .structure = SG_RKN,
                                      .is_default = true,
                                      .size = 4,
                                      .outputs = 1,
                                      .cases = 1,
                                      .t_end = 100,
                                      .t_short = 1,
                                      .t_for_order = 8,
                                      .create = create_kepler,
                                      .dynamics = &sg_mechanics};

const sg_testbed sg_perturbed_kepler_testbed = {.name = "perturbed-kepler",
                                                .title = "Perturbed Kepler orbit",
                                                .aliases = " oblate ",
                                                .max_operators = 2,
                                                .structure = SG_PERTURBED,
                                                .size = 4,
                                                .outputs = SG_SAMPLED_TIMES,
                                                .cases = SG_SAMPLED_STARTS,
                                                .t_end = 100,
                                                .kicks = 20,
                                                .t_for_order = 8,
                                                .create = create_perturbed_kepler,
                                                .dynamics = &sg_mechanics};
