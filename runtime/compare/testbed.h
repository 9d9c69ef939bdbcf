/* The built-in problems, each with a reference solution. */
#ifndef SG_RUNTIME_COMPARE_TESTBED_H
#define SG_RUNTIME_COMPARE_TESTBED_H

#include "scheme/sequence.h"

#include <complex.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const char *name;
    const char *title;
    const char *aliases; /* each between spaces */
    int max_operators;
    bool takes_complex;
    void *(*create)(int operators, uint64_t seed); /* NULL where there is no state */
    void (*destroy)(void *state);
    double (*error)(const void *state, const sg_flows *flows, double t_end, long steps);
    /* Errors up to this one may be rounding alone. */
    double (*rounding)(const sg_flows *flows, double t_end, long steps);
} sg_testbed;

extern const sg_testbed sg_hermitian_testbed;
extern const sg_testbed sg_heisenberg_testbed;
extern const sg_testbed sg_kepler_testbed;

#endif
