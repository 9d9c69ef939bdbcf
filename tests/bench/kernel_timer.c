/* Times a generated kernel against this CPU's FMA peak, and against FORM's kernel, in alternating
 * rounds so that all meet the same machine. Prints one JSON object. Built by kernels.py. */
#include <dlfcn.h>
#include <math.h>
#include <splitgen/kernel.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/clock.h"

enum { ROUNDS = 200, CALLS = 200, CHAINS = 12, CHAIN_STEPS = 20000, MOST_LANES = 8 };

#if defined(__AVX512F__)
enum { PEAK_LANES = 8 };
#elif defined(__AVX2__)
enum { PEAK_LANES = 4 };
#else
enum { PEAK_LANES = 2 };
#endif

typedef double vector __attribute__((vector_size(PEAK_LANES * sizeof(double))));
typedef void kernel(const double *x, double *r, double *jacobian);

typedef struct {
    kernel *function;
    double *x;
    double *r;
    double *jacobian;
    double seconds; /* of the fastest round, for one call */
} contender;

static volatile double unknown_to_the_compiler = 0.5;

/* Enough independent chains to fill every FMA unit. Returns the seconds for one multiply-add. */
static double time_peak(void) {
    const vector factor = (vector){0} + unknown_to_the_compiler;
    vector chains[CHAINS];
    for (int i = 0; i < CHAINS; i++) {
        chains[i] = factor * (double)i;
    }
    const double began = sg_seconds();
    for (int step = 0; step < CHAIN_STEPS; step++) {
#pragma GCC unroll 12
        for (int i = 0; i < CHAINS; i++) {
            chains[i] = chains[i] * factor + factor;
        }
    }
    vector sum = {0};
#pragma GCC unroll 12
    for (int i = 0; i < CHAINS; i++) {
        sum += chains[i];
    }
    unknown_to_the_compiler = sum[0] > 0 ? 0.5 : 0.25;
    return (sg_seconds() - began) / (CHAIN_STEPS * CHAINS * PEAK_LANES);
}

static void *load(const char *path, const char *name) {
    void *library = dlopen(path, RTLD_NOW);
    void *symbol = library != NULL ? dlsym(library, name) : NULL;
    if (symbol == NULL) {
        fprintf(stderr, "%s\n", dlerror());
        exit(1);
    }
    return symbol;
}

static double *aligned_doubles(int count) {
    return aligned_alloc(64, (size_t)count * MOST_LANES * sizeof(double));
}

static contender enter(kernel *function, int rows, int unknowns, int lanes) {
    const contender entered = {function, aligned_doubles(unknowns), aligned_doubles(rows),
                               aligned_doubles(rows * unknowns), INFINITY};
    for (int unknown = 0; unknown < unknowns; unknown++) {
        for (int lane = 0; lane < lanes; lane++) {
            entered.x[unknown * lanes + lane] = 0.1 + 0.3 * sin(7.0 * unknown + lane);
        }
    }
    return entered;
}

static void time_round(contender *timed, int calls) {
    const double began = sg_seconds();
    for (int call = 0; call < calls; call++) {
        timed->function(timed->x, timed->r, timed->jacobian);
    }
    timed->seconds = fmin(timed->seconds, (sg_seconds() - began) / calls);
}

static void leave(contender *timed) {
    free(timed->x);
    free(timed->r);
    free(timed->jacobian);
}

static const splitgen_hosted_program *hosted;
static void *workspace;

static void call_hosted(const double *x, double *r, double *jacobian) {
    hosted->batch_in(x, r, jacobian, workspace);
}

/* One program of the descriptor, called as a search calls it. */
static void time_program(const char *library, int index) {
    const splitgen_kernel *described = load(library, "kernel_descriptor");
    int rows = 0;
    while (described->programs[index].words[rows] != NULL) {
        rows++;
    }
    hosted = &described->hosted_programs[index];
    workspace = aligned_alloc(64, (hosted->workspace_bytes() / 64 + 1) * 64);
    contender ours = enter(call_hosted, rows, described->unknowns, described->lanes);
    double peak = INFINITY;
    for (int round = 0; round < 10 * ROUNDS; round++) {
        time_round(&ours, CALLS / 20);
        peak = fmin(peak, time_peak());
    }
    printf("{\"ours\": %g, \"multiply_add\": %g}\n", ours.seconds / described->lanes, peak);
    leave(&ours);
    free(workspace);
}

/* Arguments: our library, and either the index of a program, or FORM's library, rows, unknowns. */
int main(int argc, char **argv) {
    if (argc == 3) {
        time_program(argv[1], (int)strtol(argv[2], NULL, 10));
        return 0;
    }
    if (argc != 5) {
        return 2;
    }
    const int rows = (int)strtol(argv[3], NULL, 10);
    const int unknowns = (int)strtol(argv[4], NULL, 10);
    const int lanes = ((int (*)(void))load(argv[1], "kernel_lanes"))();
    contender ours = enter((kernel *)load(argv[1], "kernel_batch"), rows, unknowns, lanes);
    contender form = enter((kernel *)load(argv[2], "form_kernel"), rows, unknowns, 1);
    double peak = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        time_round(&ours, CALLS);
        time_round(&form, CALLS);
        peak = fmin(peak, time_peak());
    }
    double difference = 0;
    for (int i = 0; i < rows * unknowns; i++) {
        difference = fmax(difference, fabs(ours.jacobian[i * lanes] - form.jacobian[i]));
        difference = fmax(difference, fabs(ours.r[i % rows * lanes] - form.r[i % rows]));
    }
    printf("{\"ours\": %g, \"form\": %g, \"multiply_add\": %g, \"difference\": %g}\n",
           ours.seconds / lanes, form.seconds, peak, difference);
    leave(&ours);
    leave(&form);
    return 0;
}
