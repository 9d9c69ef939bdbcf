#include "runtime/compare/compare.h"

#include "base/memory.h"
#include "scheme/sequence.h"

#include <math.h>
#include <string.h>

const sg_testbed *const sg_testbeds[SG_TESTBEDS] = {&sg_hermitian_testbed, &sg_heisenberg_testbed,
                                                    &sg_kepler_testbed};

static const double MIN_TIME = 1e-3;
static const double MAX_TIME = 1e4;
static const double MAX_EXPONENTIALS = 4e6; /* of one run */
static const double ORDER_TIME = 8;         /* long enough for order 10 to show above rounding */
static const double MAX_PLOTTED_ERROR = 1;

sg_status sg_testbed_find(const sg_testbed **testbed, const char *name, sg_error *error) {
    char *word = sg_format(" %s ", name);
    sg_text names = {0};
    *testbed = NULL;
    for (int i = 0; i < SG_TESTBEDS; i++) {
        if (strcasecmp(name, sg_testbeds[i]->name) == 0 ||
            (strchr(name, ' ') == NULL && strcasestr(sg_testbeds[i]->aliases, word) != NULL)) {
            *testbed = sg_testbeds[i];
        }
        sg_text_printf(&names, "%s%s", i > 0 ? ", " : "", sg_testbeds[i]->name);
    }
    if (*testbed == NULL) {
        sg_error_set(error, "there is no problem '%.40s'; choose from %s", name, names.bytes);
    }
    sg_text_clear(&names);
    sg_free(word);
    return *testbed != NULL ? SG_OK : SG_INVALID;
}

/* The exponentials that every scheme may spend: whole steps of the first, and at least one step of
 * the dearest. */
static double budget(const sg_comparison *comparison, double t_end) {
    const double first = sg_table_merged_cost(&comparison->schemes[0].table);
    double steps = round(t_end / comparison->step);
    for (int i = 0; i < comparison->scheme_count; i++) {
        steps = fmax(steps, ceil(sg_table_merged_cost(&comparison->schemes[i].table) / first));
    }
    return steps * first;
}

sg_status sg_comparison_check(const sg_comparison *comparison, sg_error *error) {
    const sg_scheme *first = comparison->schemes;
    for (const sg_scheme *scheme = first; scheme < first + comparison->scheme_count; scheme++) {
        if (scheme->table.operators != first->table.operators) {
            return SG_FAIL(error, SG_INVALID,
                           "%s is for %d operators and %s for %d; `splitgen lift` makes a "
                           "two-operator scheme fit more",
                           first->name, first->table.operators, scheme->name,
                           scheme->table.operators);
        }
        if (sg_table_cost(&scheme->table) == 0) {
            return SG_FAIL(error, SG_INVALID, "every coefficient of %s is zero", scheme->name);
        }
    }
    for (int i = 0; i < comparison->time_count; i++) {
        const double t_end = comparison->times[i];
        if (!(t_end >= MIN_TIME && t_end <= MAX_TIME)) {
            return SG_FAIL(error, SG_INVALID, "--t-end must lie between %g and %g", MIN_TIME,
                           MAX_TIME);
        }
        if (budget(comparison, t_end) > MAX_EXPONENTIALS) {
            return SG_FAIL(error, SG_INVALID,
                           "reaching t = %g takes %.3g exponentials, and the limit is %.0f; raise "
                           "--step or lower --t-end",
                           t_end, budget(comparison, t_end), MAX_EXPONENTIALS);
        }
    }
    return SG_OK;
}

sg_status sg_testbed_check(const sg_testbed *testbed, const sg_comparison *comparison,
                           sg_error *error) {
    for (int i = 0; i < comparison->scheme_count; i++) {
        const sg_scheme *scheme = &comparison->schemes[i];
        if (scheme->table.operators > testbed->max_operators) {
            return SG_FAIL(error, SG_INVALID, "%s splits into %d operators, and %s is for %d",
                           testbed->name, testbed->max_operators, scheme->name,
                           scheme->table.operators);
        }
        if (!testbed->takes_complex && !sg_table_is_real(&scheme->table)) {
            return SG_FAIL(error, SG_INVALID, "%s needs real time steps, and %s is complex",
                           testbed->name, scheme->name);
        }
    }
    return SG_OK;
}

/* One scheme on one problem. */
typedef struct {
    const sg_testbed *testbed;
    const void *state;
    sg_flows flows;
} runner;

static double error_of(const runner *run, double t_end, long steps) {
    return run->testbed->error(run->state, &run->flows, t_end, steps);
}

/* The slope of the error under ever smaller steps, once it settles or before rounding spoils it. */
static double observed_order(const runner *run) {
    double order = NAN;
    double last_error = NAN;
    int agreements = 0;
    for (long steps = 2, last = 1; steps < 10000 && agreements < 2; steps += (steps + 1) / 3) {
        const double error = error_of(run, ORDER_TIME, steps);
        if (error < 3 * run->testbed->rounding(&run->flows, ORDER_TIME, steps)) {
            break;
        }
        const double slope = log(last_error / error) / log((double)steps / (double)last);
        agreements = error < 0.1 && fabs(slope - order) < 0.01 ? agreements + 1 : 0;
        order = isfinite(slope) ? slope : NAN;
        last_error = error;
        last = steps;
    }
    return order;
}

/* Where the budget buys no whole number of steps, interpolates between the two nearest. */
static void spend(sg_outcome *outcome, const runner *run, double t_end, double exponentials) {
    const double steps = exponentials / outcome->exponentials;
    const double fewer = floor(steps);
    outcome->step = t_end / steps;
    outcome->error = error_of(run, t_end, (long)fewer);
    if (steps > fewer) {
        const double share = log(steps / fewer) / log((fewer + 1) / fewer);
        outcome->error =
            pow(outcome->error, 1 - share) * pow(error_of(run, t_end, (long)fewer + 1), share);
    }
    outcome->is_rounding = outcome->error < run->testbed->rounding(&run->flows, t_end, (long)fewer);
}

/* From a quarter of the budget to eight times it. */
static void trace_curve(sg_outcome *outcome, const runner *run, double t_end) {
    long last = 0;
    for (int i = 0; i < SG_CURVE_POINTS; i++) {
        const long steps = lround(t_end / outcome->step * pow(2, i / 2.0 - 2));
        if (steps == last) {
            continue;
        }
        last = steps;
        const double error = error_of(run, t_end, steps);
        if (error < run->testbed->rounding(&run->flows, t_end, steps)) {
            break;
        }
        if (error < MAX_PLOTTED_ERROR) {
            outcome->curve[outcome->curve_count++] =
                (sg_work_point){(double)steps * outcome->exponentials / t_end, error};
        }
    }
}

static void run_scheme(sg_trial *trials, const sg_comparison *comparison, int index,
                       const void *state) {
    const sg_table *table = &comparison->schemes[index].table;
    runner run = {.testbed = trials->testbed, .state = state};
    sg_flows_read(&run.flows, table);
    const double order = observed_order(&run);
    for (sg_trial *trial = trials; trial < trials + comparison->time_count; trial++) {
        sg_outcome *outcome = &trial->outcomes[index];
        *outcome = (sg_outcome){.exponentials = sg_table_merged_cost(table), .order = order};
        spend(outcome, &run, trial->t_end, budget(comparison, trial->t_end));
        if (comparison->wants_curves) {
            trace_curve(outcome, &run, trial->t_end);
        }
    }
}

static double telling_error(const sg_outcome *outcome) {
    return isfinite(outcome->error) && !outcome->is_rounding ? outcome->error : NAN;
}

void sg_comparison_run(sg_trial *trials, const sg_comparison *comparison,
                       const sg_testbed *testbed) {
    for (int i = 0; i < comparison->time_count; i++) {
        const double t_end = comparison->times[i];
        trials[i] = (sg_trial){
            .testbed = testbed, .t_end = t_end, .cost = budget(comparison, t_end) / t_end};
    }
    const int operators = comparison->schemes[0].table.operators;
    void *state = testbed->create != NULL ? testbed->create(operators, comparison->seed) : NULL;
#pragma omp parallel for schedule(dynamic)
    for (int index = 0; index < comparison->scheme_count; index++) {
        run_scheme(trials, comparison, index, state);
    }
    if (state != NULL) {
        testbed->destroy(state);
    }
    for (int i = 0; i < comparison->time_count; i++) {
        sg_outcome *outcomes = trials[i].outcomes;
        for (int index = 0; index < comparison->scheme_count; index++) {
            outcomes[index].ratio = telling_error(&outcomes[index]) / telling_error(&outcomes[0]);
        }
    }
}
