/* Lets Python call an exported header, whatever its number of operators. */
#include "method.h"

typedef double _Complex scalar;

static void (*callback)(int k, const scalar *dt, scalar *u);

#define FLOW(name, k)                                                                              \
    void name(scalar dt, scalar *u, void *context) {                                               \
        (void)context;                                                                             \
        callback(k, &dt, u);                                                                       \
    }
FLOW(fa, 0)
FLOW(fb, 1)
FLOW(fc, 2)
FLOW(fd, 3)

void connect_flows(void (*flow)(int, const scalar *, scalar *)) {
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

#ifdef PAIR
void estimate(double h, int size, scalar *u, scalar *error) {
    method_step_estimate(FLOWS, h, (size_t)size, u, error, NULL);
}

int adapt(double *t, double t_end, double *h, double tolerance, int size, scalar *u) {
    scalar work[2 * size];
    return (int)method_adaptive(FLOWS, t, t_end, h, tolerance, (size_t)size, u, work, NULL);
}
#endif
