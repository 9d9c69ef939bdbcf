/* The built-in problems, as simulators with a reference solution (docs/compare.md). */
#ifndef SG_RUNTIME_COMPARE_TESTBED_H
#define SG_RUNTIME_COMPARE_TESTBED_H

#include "runtime/compare/dynamics.h"

enum { SG_TESTBEDS = 10 };

extern const sg_testbed *const sg_testbeds[SG_TESTBEDS];

/* By name or alias, in any letter case. */
sg_status sg_testbed_find(const sg_testbed **testbed, const char *name, sg_error *error);

/* What a scheme, or every scheme of a search, asks of a problem. */
typedef struct {
    const char *name; /* for the message */
    int operators;
    bool is_complex;
    sg_structure_kind structure; /* as from sg_structure_needed_kind */
} sg_demands;

/* Refuses what the problem cannot run, or lacks the structure for. */
sg_status sg_testbed_check(const sg_testbed *testbed, const sg_demands *demands, sg_error *error);

/* Refuses an end time outside the limits. */
sg_status sg_testbed_check_time(double t_end, sg_error *error);

/* A scheme as it runs. */
typedef struct {
    sg_flows step;
    sg_flows processor; /* a count of 0 if there is none */
} sg_method;

void sg_method_read(sg_method *method, const sg_scheme *scheme);

/* One case of a problem: its initial data. Any number of threads may run it at once. */
typedef struct {
    const sg_testbed *testbed;
    void *data;
    double *start;
} sg_simulator;

/* Cases are numbered from 1. They all differ, unless the testbed `has_one_case`. */
void sg_simulator_init(sg_simulator *self, const sg_testbed *testbed, int operators, uint64_t seed,
                       int number);
void sg_simulator_clear(sg_simulator *self);

/* Output is taken at so many evenly spaced times, of which the last is t_end. It is the state, or
 * for hybrid Monte Carlo the energy errors. */
typedef struct {
    double t_end;
    int outputs; /* the problem's own is testbed->outputs */
} sg_time_span;

/* The number of doubles in an output. */
static inline int sg_output_length(const sg_testbed *testbed, sg_time_span span) {
    return span.outputs * (testbed->trajectories > 0 ? testbed->trajectories : testbed->size);
}

/* Takes any number of steps from 1 on, of size t_end / steps. An output time inside a step is
 * reached by a shorter step on a copy. A run that blows up gives numbers that are not finite. */
void sg_simulator_run(double *output, const sg_simulator *self, const sg_method *method,
                      sg_time_span span, long steps);

/* The exact output, up to rounding. */
void sg_simulator_solve(double *output, const sg_simulator *self, sg_time_span span);

#endif
