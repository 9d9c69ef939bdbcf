#include "algebra/measure/oscillator.h"

#include <stddef.h>

/* A kick with a gradient is p -= (b h - 2 g h^3) q. */
static double gradient_at(sg_frame frame, const double *entries, int stage) {
    return frame.has_gradient ? entries[sg_frame_steps(frame) + stage] : 0;
}

static double kick_at(sg_frame frame, const double *entries, int stage, double h) {
    return (entries[2 * stage + 1] - 2 * gradient_at(frame, entries, stage) * h * h) * h;
}

/* Adds to `sum` what a drift or a kick of this size adds to `matrix`. */
static void add_drift(sg_step_matrix *sum, const sg_step_matrix *matrix, double size) {
    sum->qq += size * matrix->pq;
    sum->qp += size * matrix->pp;
}

static void add_kick(sg_step_matrix *sum, const sg_step_matrix *matrix, double size) {
    sum->pq -= size * matrix->qq;
    sum->pp -= size * matrix->qp;
}

/* The column (q, p) times the row (from_q, from_p). */
static sg_step_matrix outer(double q, double p, double from_q, double from_p, double factor) {
    return (sg_step_matrix){factor * q * from_q, factor * q * from_p, factor * p * from_q,
                            factor * p * from_p};
}

/* On entry, `jacobian` holds the product of the flows before each drift and kick. */
static void sweep_back(sg_step_matrix *jacobian, sg_frame frame, const double *entries, double h) {
    sg_step_matrix after = {1, 0, 0, 1};
    for (int stage = frame.stages - 1; stage >= 0; stage--) {
        sg_step_matrix before = jacobian[2 * stage + 1];
        jacobian[2 * stage + 1] = outer(after.qp, after.pp, before.qq, before.qp, -h);
        if (frame.has_gradient) {
            jacobian[sg_frame_steps(frame) + stage] =
                outer(after.qp, after.pp, before.qq, before.qp, 2 * h * h * h);
        }
        const double kick = kick_at(frame, entries, stage, h);
        after.qq -= kick * after.qp;
        after.pq -= kick * after.pp;

        before = jacobian[2 * stage];
        jacobian[2 * stage] = outer(after.qq, after.pq, before.pq, before.pp, h);
        after.qp += entries[2 * stage] * h * after.qq;
        after.pp += entries[2 * stage] * h * after.pq;
    }
}

sg_step_matrix sg_oscillator_step(sg_step_matrix *slope, sg_step_matrix *jacobian, sg_frame frame,
                                  const double *entries, double h) {
    sg_step_matrix step = {1, 0, 0, 1};
    sg_step_matrix by_h = {0};
    for (int stage = 0; stage < frame.stages; stage++) {
        const double a = entries[2 * stage];
        const double kick = kick_at(frame, entries, stage, h);
        const sg_step_matrix before_drift = step;
        add_drift(&step, &step, a * h);
        if (jacobian != NULL) {
            jacobian[2 * stage] = before_drift;
            jacobian[2 * stage + 1] = step;
        }
        if (slope != NULL) {
            add_drift(&by_h, &by_h, a * h);
            add_drift(&by_h, &before_drift, a);
            add_kick(&by_h, &by_h, kick);
            add_kick(&by_h, &step,
                     entries[2 * stage + 1] - 6 * gradient_at(frame, entries, stage) * h * h);
        }
        add_kick(&step, &step, kick);
    }
    if (slope != NULL) {
        *slope = by_h;
    }
    if (jacobian != NULL) {
        sweep_back(jacobian, frame, entries, h);
    }
    return step;
}
