/* Schemes side by side on a built-in problem, at equal cost. */
#ifndef SG_RUNTIME_COMPARE_COMPARE_H
#define SG_RUNTIME_COMPARE_COMPARE_H

#include "runtime/compare/reference.h"
#include "scheme/cost.h"
#include "scheme/scheme.h"

enum { SG_MAX_COMPARED = 16, SG_MAX_TIMES = 4, SG_CURVE_POINTS = 80 };

typedef struct {
    const sg_scheme *schemes; /* each has a name that is plain text (base/plain_text.h) */
    int scheme_count;
    double times[SG_MAX_TIMES];
    int time_count; /* 0 for each problem's own */
    double step;    /* of the first scheme; or 0 */
    double kicks;   /* per unit time; or 0. With neither, each problem has its own cost */
    /* Without these, cost is in exponentials. Two operators take turns, so a kick stands for two,
     * and so does a gradient, which counts as one more kick. */
    sg_cost_list costs;
    uint64_t seed;
    bool wants_curves;
} sg_comparison;

typedef struct {
    double cost; /* per unit time */
    sg_errors errors;
} sg_work_point;

typedef struct {
    int exponentials;           /* a step, with the flows merged where steps meet */
    int kicks;                  /* likewise, with one more for each gradient */
    int processor_exponentials; /* which are no part of the cost */
    double cost;                /* of a step */
    double step;
    sg_errors errors;
    bool is_rounding; /* the error of the state may be rounding alone */
    double ratio;     /* of that error to the first scheme's; NAN if either says nothing */
    double order;     /* NAN if it cannot be observed */
    sg_work_point curve[SG_CURVE_POINTS];
    int curve_count;
    sg_work_point best; /* for hybrid Monte Carlo: the point of the curve with the highest rate */
} sg_outcome;

/* One problem up to one time. */
typedef struct {
    const sg_testbed *testbed;
    double t_end;
    double cost;
    bool has_given_costs;
    double kick_cost; /* where costs are shown in kicks; else 0 */
    sg_outcome outcomes[SG_MAX_COMPARED];
} sg_trial;

static inline bool sg_trial_has_kicks(const sg_trial *trial) {
    return sg_kind_traits(trial->testbed->structure)->has_roles;
}

static inline bool sg_trial_is_monte_carlo(const sg_trial *trial) {
    return trial->testbed->trajectories > 0;
}

/* The unit in which a trial's costs are shown, and a cost in that unit. */
static inline const char *sg_trial_unit(const sg_trial *trial) {
    return trial->kick_cost > 0     ? "kicks"
           : trial->has_given_costs ? "units of cost"
                                    : "exponentials";
}

static inline double sg_trial_in_unit(const sg_trial *trial, double cost) {
    return trial->kick_cost > 0 ? cost / trial->kick_cost : cost;
}

/* The accepted trajectories for each such unit. */
static inline double sg_trial_rate(const sg_trial *trial, sg_work_point point) {
    return point.errors.acceptance / (sg_trial_in_unit(trial, point.cost) * trial->t_end);
}

/* Refuses what no problem can compare. */
sg_status sg_comparison_check(const sg_comparison *comparison, sg_error *error);

bool sg_comparison_needs_structure(const sg_comparison *comparison);

/* Refuses a problem that does not fit every scheme. */
sg_status sg_comparison_check_fit(const sg_comparison *comparison, const sg_testbed *testbed,
                                  sg_error *error);

/* Refuses too much work. */
sg_status sg_comparison_check_work(const sg_comparison *comparison, const sg_testbed *testbed,
                                   sg_error *error);

/* Fills one trial for each time, after all checks have passed, and returns their number. */
int sg_comparison_run(sg_trial *trials, const sg_comparison *comparison, const sg_testbed *testbed);

#endif
