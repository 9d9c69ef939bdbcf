/* Lets Python call an exported header, whatever its number of operators. */
#include "method.h"

typedef double _Complex scalar;

static void (*callback)(int k, const scalar *dt, const scalar *dg, scalar *u);

#define FLOW(name, k)                                                                              \
    void name(scalar dt, scalar *u, void *context) {                                               \
        (void)context;                                                                             \
        callback(k, &dt, &(scalar){0}, u);                                                         \
    }
FLOW(fa, 0)
FLOW(fb, 1)
FLOW(fc, 2)
FLOW(fd, 3)
FLOW(fe, 4)
FLOW(ff, 5)
FLOW(fg, 6)

void kick(scalar dt, scalar dg, scalar *u, void *context) {
    (void)context;
    callback(1, &dt, &dg, u);
}

void connect_flows(void (*flow)(int, const scalar *, const scalar *, scalar *)) {
    callback = flow;
}

void take_steps(double h, int n, int size, scalar *u) {
    (void)size;
    if (n == 1) {
        method_step(FLOWS, h, u, NULL);
    } else {
        method_steps(FLOWS, h, n, u, NULL);
    }
}

#ifdef MANY
void step_many(int count, double h, int size, scalar *u) {
    (void)size;
    method_step_many((const method_flow[]){fa, fb, fc, fd, fe, ff, fg}, count, h, u, NULL);
}
#endif

#if defined(MANY) && defined(PROCESSOR)
void process_many(int is_inverse, int count, double h, int size, scalar *u) {
    (void)size;
    const method_flow flows[] = {fa, fb, fc, fd, fe, ff, fg};
    (is_inverse ? method_post_many : method_pre_many)(flows, count, h, u, NULL);
}
#endif

#ifdef PROCESSOR
void process(int is_inverse, double h, int size, scalar *u) {
    (void)size;
    (is_inverse ? method_postprocess : method_preprocess)(FLOWS, h, u, NULL);
}
#endif

#ifdef PAIR
void estimate(double h, int size, scalar *u, scalar *error) {
    method_step_estimate(FLOWS, h, (size_t)size, u, error, NULL);
}

int adapt(double *t, double t_end, double *h, double tolerance, int size, scalar *u) {
    scalar work[2 * size];
    return (int)method_adaptive(FLOWS, t, t_end, h, tolerance, (size_t)size, u, work, NULL);
}
#endif
