/* Schemes side by side on a built-in problem, at equal cost. */
#ifndef SG_RUNTIME_COMPARE_COMPARE_H
#define SG_RUNTIME_COMPARE_COMPARE_H

#include "runtime/compare/testbed.h"
#include "scheme/scheme.h"

enum { SG_TESTBEDS = 3, SG_MAX_COMPARED = 16, SG_MAX_TIMES = 4, SG_CURVE_POINTS = 11 };

extern const sg_testbed *const sg_testbeds[SG_TESTBEDS];

/* By name or alias, in any letter case. */
sg_status sg_testbed_find(const sg_testbed **testbed, const char *name, sg_error *error);

typedef struct {
    const sg_scheme *schemes; /* each has a name that is plain text (base/plain_text.h) */
    int scheme_count;
    double times[SG_MAX_TIMES];
    int time_count;
    double step; /* of the first scheme */
    uint64_t seed;
    bool wants_curves;
} sg_comparison;

/* Cost is in exponentials per unit time. */
typedef struct {
    double cost;
    double error;
} sg_work_point;

typedef struct {
    int exponentials; /* a step, with the flows merged where steps meet */
    double step;
    double error;     /* not finite if the run blew up */
    bool is_rounding; /* the error may be rounding alone */
    double ratio;     /* to the first scheme's error; NAN if either says nothing */
    double order;     /* NAN if it cannot be observed */
    sg_work_point curve[SG_CURVE_POINTS];
    int curve_count;
} sg_outcome;

/* One problem up to one time. */
typedef struct {
    const sg_testbed *testbed;
    double t_end;
    double cost;
    sg_outcome outcomes[SG_MAX_COMPARED];
} sg_trial;

/* Refuses schemes that no problem can compare, and too much work. */
sg_status sg_comparison_check(const sg_comparison *comparison, sg_error *error);

/* Refuses schemes that this problem cannot run. */
sg_status sg_testbed_check(const sg_testbed *testbed, const sg_comparison *comparison,
                           sg_error *error);

/* Fills one trial for each time, after both checks have passed. */
void sg_comparison_run(sg_trial *trials, const sg_comparison *comparison,
                       const sg_testbed *testbed);

#endif
