/* q'' = -q / |q|^3 from the pericentre of an orbit of period 2 pi. A drifts, B kicks. Points of the
 * plane are complex numbers. */
#include "runtime/compare/testbed.h"

#include <math.h>

static const double ECCENTRICITY = 0.5;

typedef struct {
    double complex position;
    double complex velocity;
} phase;

static phase exact_phase(double time) {
    /* Kepler's equation is a contraction at the rate of the eccentricity. */
    const double mean_anomaly = atan2(sin(time), cos(time));
    double anomaly = mean_anomaly;
    for (int i = 0; i < 64; i++) {
        anomaly = mean_anomaly + ECCENTRICITY * sin(anomaly);
    }
    const double minor_axis = sqrt(1 - ECCENTRICITY * ECCENTRICITY);
    return (phase){cos(anomaly) - ECCENTRICITY + minor_axis * sin(anomaly) * I,
                   (minor_axis * cos(anomaly) * I - sin(anomaly)) /
                       (1 - ECCENTRICITY * cos(anomaly))};
}

static double kepler_error(const void *state, const sg_flows *flows, double t_end, long steps) {
    (void)state;
    const double h = t_end / (double)steps;
    phase now = exact_phase(0);
    for (long step = 0; step < steps; step++) {
        for (int i = 0; i < flows->count; i++) {
            const double dt = creal(flows->times[i]) * h;
            if (flows->operators[i] == 0) {
                now.position += dt * now.velocity;
            } else {
                const double x = creal(now.position);
                const double y = cimag(now.position);
                const double square = x * x + y * y;
                now.velocity -= dt / (square * sqrt(square)) * now.position;
            }
        }
    }
    const phase exact = exact_phase(t_end);
    return hypot(cabs(now.position - exact.position), cabs(now.velocity - exact.velocity));
}

/* Rounding makes the energy walk at random, and the phase drifts with it. */
static double kepler_rounding(const sg_flows *flows, double t_end, long steps) {
    return 1e-15 * (1 + t_end) * sqrt((double)steps * flows->count);
}

const sg_testbed sg_kepler_testbed = {.name = "kepler",
                                      .title = "Kepler orbit",
                                      .aliases = " orbit ",
                                      .max_operators = 2,
                                      .error = kepler_error,
                                      .rounding = kepler_rounding};
