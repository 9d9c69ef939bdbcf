/* q'' = f(q). A state is the positions q and then the momenta p. */
#ifndef SG_RUNTIME_COMPARE_MECHANICS_H
#define SG_RUNTIME_COMPARE_MECHANICS_H

#include "runtime/compare/dynamics.h"

enum { SG_MAX_POSITIONS = 10 };

/* p += dt f(q) + 2 dg f'(q) f(q) */
typedef void sg_kick(double *p, const double *q, double dt, double dg);

typedef struct {
    int positions;
    sg_kick *kick;
    double (*potential)(const double *q); /* all of it */
    double reference_step;                /* at which order 16 leaves only rounding */
    /* Where A is more than a drift: its flow, and the force in it. */
    void (*flow)(double *u, double dt);
    sg_kick *flow_force;
} sg_laws;

/* The data of a case. */
typedef struct {
    const sg_laws *laws;
    /* Where a formula gives the solution: the state at a time, and the time of the start. */
    void (*solution)(double *u, double time);
    double epoch;
} sg_motion;

sg_motion *sg_motion_new(const sg_laws *laws);

extern const sg_dynamics sg_mechanics;

#endif
