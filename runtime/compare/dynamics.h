/* What a built-in problem supplies. testbed.h runs it. */
#ifndef SG_RUNTIME_COMPARE_DYNAMICS_H
#define SG_RUNTIME_COMPARE_DYNAMICS_H

#include "base/random.h"
#include "scheme/sequence.h"

#include <complex.h>
#include <stdbool.h>

/* How a kind of problem moves a state u. `data` is what the testbed's `create` returned. */
typedef struct {
    void (*destroy)(void *data);
    /* So many steps of size h, which may be negative. */
    void (*advance)(double *u, const void *data, const sg_flows *flows, double h, long steps);
    /* From the exact state at one time to that at a later one. */
    void (*solve)(double *u, const void *data, double from, double to);
    /* Relative to the energy at the start. */
    double (*energy_error)(const double *u, const double *start, const void *data);
    /* For hybrid Monte Carlo, in place of those two: the energy of one trajectory. */
    double (*energy)(const double *u);
    /* Errors up to this one may be rounding alone. */
    double (*rounding)(const sg_flows *flows, double t_end, long steps);
} sg_dynamics;

typedef struct {
    int operators;
    int number;
    sg_random random;
} sg_draw;

typedef struct {
    const char *name;
    const char *title;
    const char *aliases; /* each between spaces */
    int max_operators;
    bool takes_complex;
    sg_structure_kind structure; /* that its operators have */
    bool is_default;             /* for schemes that need no structure */

    int size;          /* the doubles of a state: an even number */
    int outputs;       /* the error is the root mean square over so many times */
    int cases;         /* and over the first so many cases */
    bool has_one_case; /* otherwise there is no end of them */

    double t_end;             /* the default */
    double t_short;           /* a second default before it, or 0 */
    double kicks;             /* the default cost per unit time; 0 if a default step size sets it */
    double t_for_order;       /* long enough for high orders to show above rounding */
    bool has_resonances;      /* which make the error jump about with the step size */
    double most_exponentials; /* of one run, if that is less than the general limit */

    /* For hybrid Monte Carlo; else 0. A state holds so many trajectories, and its output is the
     * change of each one's energy. */
    int trajectories;
    double frequency; /* at most the highest */

    /* Sets the start, which is zero before, and returns the data of the case. */
    void *(*create)(double *start, sg_draw *draw);
    const sg_dynamics *dynamics;
} sg_testbed;

extern const sg_testbed sg_hermitian_testbed;
extern const sg_testbed sg_heisenberg_testbed;
extern const sg_testbed sg_kepler_testbed;
extern const sg_testbed sg_pendulum_testbed;
extern const sg_testbed sg_henon_heiles_testbed;
extern const sg_testbed sg_toda_testbed;
extern const sg_testbed sg_schroedinger_testbed;
extern const sg_testbed sg_perturbed_kepler_testbed;
extern const sg_testbed sg_lattice_testbed;
extern const sg_testbed sg_gaussian_testbed;

/* Of the problems with random starts. */
enum { SG_SAMPLED_TIMES = 10, SG_SAMPLED_STARTS = 6 };

static inline double sg_draw_between(sg_draw *draw, double low, double high) {
    return low + (high - low) * sg_random_uniform(&draw->random);
}

#endif
