#include "algebra/measure/stability.h"

#include "algebra/measure/oscillator.h"

#include <math.h>
#include <stddef.h>

enum { BISECTIONS = 60 };

typedef struct {
    sg_frame frame;
    const double *entries;
    const double *units;
} scheme;

typedef struct {
    double discriminant; /* (trace / 2)^2 - 1, without cancellation near a double root */
    double distance;     /* from plus or minus the identity */
    bool is_rising;      /* the trace, with h */
} sample;

static sample sample_at(const scheme *tested, double h) {
    sg_step_matrix slope;
    const sg_step_matrix step = sg_oscillator_step(&slope, NULL, tested->frame, tested->entries, h);
    const double skew = (step.qq - step.pp) / 2;
    return (sample){skew * skew + step.qp * step.pq,
                    fmax(fabs(skew), fmax(fabs(step.qp), fabs(step.pq))), slope.qq + slope.pp > 0};
}

/* How far the rounding of the entries can move the matrix. */
static double allowance_at(const scheme *tested, double h) {
    sg_step_matrix jacobian[3 * SG_MAX_STAGES];
    double allowance = 0;
    if (tested->units != NULL) {
        sg_oscillator_step(NULL, jacobian, tested->frame, tested->entries, h);
        for (int i = 0; i < sg_frame_entries(tested->frame); i++) {
            allowance += tested->units[i] * fmax(fabs(jacobian[i].qp), fabs(jacobian[i].pq));
        }
    }
    return fmax(allowance, SG_LEAST_BAND);
}

static double find_extremum(const scheme *tested, double low, double high, bool is_rising_at_low) {
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (low + high) / 2;
        *(sample_at(tested, middle).is_rising == is_rising_at_low ? &low : &high) = middle;
    }
    return low;
}

static double find_edge(const scheme *tested, double stable, double unstable) {
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (stable + unstable) / 2;
        *(sample_at(tested, middle).discriminant < 0 ? &stable : &unstable) = middle;
    }
    return unstable;
}

/* The trace varies on the scale of 1 / frequency. 0 if the smallest steps are unstable. */
static double frequency_of(const scheme *tested) {
    double sums[2] = {0};
    double lengths[3] = {0};
    for (int i = 0; i < sg_frame_entries(tested->frame); i++) {
        const bool is_step = i < sg_frame_steps(tested->frame);
        sums[i % 2] += is_step ? tested->entries[i] : 0;
        lengths[is_step ? i % 2 : 2] += fabs(tested->entries[i]);
    }
    const double frequency =
        sqrt(lengths[0] * lengths[1]) + sqrt(sqrt(2 * lengths[0] * lengths[2]));
    return sums[0] * sums[1] > 0 && isfinite(frequency) ? frequency : 0;
}

/* A band can be far narrower than any grid, but holds an extremum of the trace. The grid tells
 * those apart: they are closest for n leapfrog steps, at 2.5 / n. */
void sg_stability_find(sg_stability *stability, sg_frame frame, const double *entries,
                       const double *units) {
    const scheme tested = {frame, entries, units};
    const double frequency = frequency_of(&tested);
    const int degree = frame.stages * (1 + frame.has_gradient);
    stability->limit = 0;
    stability->root_count = 0;
    bool is_rising = false;
    for (double stable = 0; frequency > 0;) {
        const double h = stable + fmax(1 / frequency, stable / (2 * degree)) / (4 * degree + 32);
        const sample end = sample_at(&tested, h);
        if (end.is_rising != is_rising) {
            const double centre = find_extremum(&tested, stable, h, is_rising);
            const sample extremum = sample_at(&tested, centre);
            if (extremum.distance <= allowance_at(&tested, centre) &&
                stability->root_count < SG_MAX_DOUBLE_ROOTS) {
                stability->roots[stability->root_count++] = centre;
            } else if (extremum.discriminant >= -SG_LEAST_BAND * pow(extremum.distance, 2)) {
                stability->limit = find_edge(&tested, stable, centre);
                return;
            }
        }
        /* The edges of a band are twice as far from the identity as its centre. */
        if (!isfinite(end.discriminant) ||
            (end.discriminant >= 0 && end.distance > 2 * allowance_at(&tested, h))) {
            stability->limit = find_edge(&tested, stable, h);
            return;
        }
        stable = h;
        is_rising = end.is_rising;
    }
}
