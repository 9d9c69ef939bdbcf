#include "runtime/compare/compare.h"

#include "base/memory.h"
#include "runtime/compare/acceptance.h"
#include "scheme/analysis/rounding.h"
#include "scheme/shape.h"

#include <string.h>

enum { ERROR_CURVE_POINTS = 11 };

static const double DEFAULT_STEP = 0.2;
static const double MAX_EXPONENTIALS = 4e6; /* of one run */
static const double MAX_PLOTTED_ERROR = 1;

static int end_times(double *times, const sg_comparison *comparison, const sg_testbed *testbed) {
    int count = comparison->time_count;
    memcpy(times, comparison->times, sizeof comparison->times);
    if (count == 0) {
        if (testbed->t_short > 0) {
            times[count++] = testbed->t_short;
        }
        times[count++] = testbed->t_end;
    }
    return count;
}

/* A Strang step has two for each operator but one. */
static double exponentials_of(const sg_table *table) {
    return fmax(round(2 * (table->operators - 1) * sg_table_cycles(table)), 1);
}

static double step_cost(const sg_comparison *comparison, int scheme) {
    const sg_table *table = &comparison->schemes[scheme].table;
    return comparison->costs.count > 0 ? sg_table_cost(table, &comparison->costs.costs)
                                       : exponentials_of(table);
}

/* With the drift that goes with it. */
static double kick_cost(const sg_comparison *comparison) {
    const double *of = comparison->costs.costs.of;
    return comparison->costs.count > 0 ? of[0] + of[SG_KICK_ROW] : 2;
}

/* What every scheme may spend: at least one step of the dearest. Where a step
 * size sets it, it is whole steps of the first scheme. */
static double budget(const sg_comparison *comparison, const sg_testbed *testbed, double t_end) {
    double dearest = 0;
    for (int i = 0; i < comparison->scheme_count; i++) {
        dearest = fmax(dearest, step_cost(comparison, i));
    }
    const double kicks = comparison->kicks > 0 ? comparison->kicks : testbed->kicks;
    if (comparison->step == 0 && kicks > 0) {
        return fmax(kick_cost(comparison) * kicks * t_end, dearest);
    }
    const double first = step_cost(comparison, 0);
    const double step = comparison->step > 0 ? comparison->step : DEFAULT_STEP;
    return first * fmax(round(t_end / step), ceil(dearest / first));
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
        if (sg_table_exponentials(&scheme->table) == 0) {
            return SG_FAIL(error, SG_INVALID, "every coefficient of %s is zero", scheme->name);
        }
    }
    sg_costs costs = {{0}};
    SG_TRY(sg_cost_list_apply(&costs, &comparison->costs, first->table.operators, error));
    for (int i = 0; i < comparison->scheme_count; i++) {
        if (step_cost(comparison, i) == 0) {
            return SG_FAIL(error, SG_INVALID, "with this --cost, a step of %s costs nothing",
                           first[i].name);
        }
    }
    if (comparison->kicks > 0 && first->table.operators != 2) {
        return SG_FAIL(error, SG_INVALID,
                       "--kicks is for two operators, and %s is for %d; use --step", first->name,
                       first->table.operators);
    }
    for (int i = 0; i < comparison->time_count; i++) {
        SG_TRY(sg_testbed_check_time(comparison->times[i], error));
    }
    return SG_OK;
}

static sg_structure_kind needed_structure(const sg_scheme *scheme) {
    return sg_structure_needed_kind(&scheme->table.structure, scheme->order);
}

bool sg_comparison_needs_structure(const sg_comparison *comparison) {
    bool is_needed = false;
    for (int i = 0; i < comparison->scheme_count; i++) {
        is_needed |= sg_kind_traits(needed_structure(&comparison->schemes[i]))->assumption != NULL;
    }
    return is_needed;
}

static bool is_reversible(const sg_scheme *scheme) {
    const double tolerance = sg_shape_tolerance(&scheme->table, SG_DEFAULT_TOLERANCE);
    return !sg_scheme_has_processor(scheme) &&
           sg_shape_find(NULL, &scheme->table, tolerance).symmetric;
}

sg_status sg_comparison_check_fit(const sg_comparison *comparison, const sg_testbed *testbed,
                                  sg_error *error) {
    for (int i = 0; i < comparison->scheme_count; i++) {
        const sg_scheme *scheme = &comparison->schemes[i];
        const sg_demands demands = {.name = scheme->name,
                                    .operators = scheme->table.operators,
                                    .is_complex = !sg_table_is_real(&scheme->table) ||
                                                  !sg_table_is_real(&scheme->processor),
                                    .structure = needed_structure(scheme)};
        SG_TRY(sg_testbed_check(testbed, &demands, error));
        if (testbed->trajectories > 0 && !is_reversible(scheme)) {
            return SG_FAIL(error, SG_INVALID,
                           "%s needs a reversible step, so a symmetric scheme without a processor, "
                           "and %s is not one",
                           testbed->name, scheme->name);
        }
    }
    return SG_OK;
}

static double longest_run(const sg_comparison *comparison, double cost) {
    double longest = 0;
    for (int i = 0; i < comparison->scheme_count; i++) {
        longest = fmax(longest, cost * (exponentials_of(&comparison->schemes[i].table) /
                                        step_cost(comparison, i)));
    }
    return longest;
}

sg_status sg_comparison_check_work(const sg_comparison *comparison, const sg_testbed *testbed,
                                   sg_error *error) {
    const double most =
        testbed->most_exponentials > 0 ? testbed->most_exponentials : MAX_EXPONENTIALS;
    double times[SG_MAX_TIMES];
    const int count = end_times(times, comparison, testbed);
    for (int i = 0; i < count; i++) {
        const double asked = longest_run(comparison, budget(comparison, testbed, times[i]));
        /* The curve of acceptance is traced whatever cost is asked for. */
        const double traced = testbed->trajectories > 0 ? 2 * testbed->kicks * times[i] : 0;
        if (fmax(asked, traced) > most) {
            return SG_FAIL(error, SG_INVALID,
                           "reaching t = %g takes %.3g exponentials, and the limit is %.0f; %s"
                           "lower --t-end",
                           times[i], fmax(asked, traced), most,
                           traced > most           ? ""
                           : comparison->kicks > 0 ? "lower --kicks or "
                                                   : "raise --step or ");
        }
    }
    return SG_OK;
}

/* The slope of the error under ever smaller steps, once it settles or before rounding spoils it. */
static double observed_order(const sg_reference *reference, const sg_method *method) {
    double order = NAN;
    double last_error = NAN;
    double last_change = NAN;
    int agreements = 0;
    for (long steps = 2, last = 1; steps < 10000 && agreements < 2; steps += (steps + 1) / 3) {
        const double error = sg_reference_measure(reference, method, steps).state;
        if (error < 3 * sg_reference_rounding(reference, method, steps)) {
            break;
        }
        const double slope = log(last_error / error) / log((double)steps / (double)last);
        last_change = fabs(slope - order);
        agreements = error < 0.1 && last_change < 0.01 ? agreements + 1 : 0;
        order = isfinite(slope) ? slope : NAN;
        last_error = error;
        last = steps;
    }
    return !reference->cases->testbed->has_resonances || last_change < 0.2 ? order : NAN;
}

static double between(double first, double second, double share) {
    return pow(first, 1 - share) * pow(second, share);
}

/* Where the budget buys no whole number of steps, interpolates between the two nearest. */
static sg_errors interpolate(const sg_reference *reference, const sg_method *method, double steps) {
    const double fewer = floor(steps);
    sg_errors errors = sg_reference_measure(reference, method, (long)fewer);
    if (steps > fewer) {
        const sg_errors finer = sg_reference_measure(reference, method, (long)fewer + 1);
        const double share = log(steps / fewer) / log((fewer + 1) / fewer);
        errors = (sg_errors){.state = between(errors.state, finer.state, share),
                             .energy = between(errors.energy, finer.energy, share)};
    }
    return errors;
}

/* From a quarter of the budget to eight times it. */
static void trace_curve(sg_outcome *outcome, const sg_reference *reference,
                        const sg_method *method) {
    const double t_end = reference->span.t_end;
    long last = 0;
    for (int i = 0; i < ERROR_CURVE_POINTS; i++) {
        const long steps = lround(t_end / outcome->step * pow(2, i / 2.0 - 2));
        if (steps == last) {
            continue;
        }
        last = steps;
        const sg_errors errors = sg_reference_measure(reference, method, steps);
        if (errors.state < sg_reference_rounding(reference, method, steps)) {
            break;
        }
        if (errors.state < MAX_PLOTTED_ERROR) {
            outcome->curve[outcome->curve_count++] =
                (sg_work_point){(double)steps * outcome->cost / t_end, errors};
        }
    }
}

/* One problem, ready for any scheme. */
typedef struct {
    sg_simulator *cases;
    int time_count;
    sg_reference at_time[SG_MAX_TIMES];
    sg_reference for_order;
} test_cases;

static void test_cases_init(test_cases *self, const sg_comparison *comparison,
                            const sg_testbed *testbed) {
    self->cases = SG_NEW(sg_simulator, testbed->cases);
    for (int k = 0; k < testbed->cases; k++) {
        sg_simulator_init(&self->cases[k], testbed, comparison->schemes[0].table.operators,
                          comparison->seed, k + 1);
    }
    double times[SG_MAX_TIMES];
    self->time_count = end_times(times, comparison, testbed);
    for (int i = 0; i < self->time_count; i++) {
        sg_reference_init(&self->at_time[i], self->cases, testbed->cases,
                          (sg_time_span){times[i], testbed->outputs});
    }
    sg_reference_init(&self->for_order, self->cases, 1, (sg_time_span){testbed->t_for_order, 1});
}

static void test_cases_clear(test_cases *self, const sg_testbed *testbed) {
    sg_reference_clear(&self->for_order);
    for (int i = 0; i < self->time_count; i++) {
        sg_reference_clear(&self->at_time[i]);
    }
    for (int k = 0; k < testbed->cases; k++) {
        sg_simulator_clear(&self->cases[k]);
    }
    sg_free(self->cases);
}

static void run_scheme(sg_trial *trials, const sg_comparison *comparison, int index,
                       const test_cases *problem) {
    const sg_table *table = &comparison->schemes[index].table;
    const bool is_monte_carlo = sg_trial_is_monte_carlo(trials);
    sg_method method;
    sg_method_read(&method, &comparison->schemes[index]);
    const double order = is_monte_carlo ? NAN : observed_order(&problem->for_order, &method);
    for (int i = 0; i < problem->time_count; i++) {
        const sg_reference *reference = &problem->at_time[i];
        const double cost = step_cost(comparison, index);
        const double steps = fmax(budget(comparison, trials[i].testbed, trials[i].t_end) / cost, 1);
        sg_outcome *outcome = &trials[i].outcomes[index];
        *outcome = (sg_outcome){.exponentials = sg_table_merged_exponentials(table),
                                .kicks = sg_table_kicks(table),
                                .processor_exponentials = method.processor.count,
                                .cost = cost,
                                .step = trials[i].t_end / steps,
                                .errors = (is_monte_carlo ? sg_reference_sample
                                                          : interpolate)(reference, &method, steps),
                                .order = order};
        outcome->is_rounding =
            outcome->errors.state < sg_reference_rounding(reference, &method, (long)steps);
        if (is_monte_carlo) {
            sg_acceptance_trace(outcome, reference, &method);
        } else if (comparison->wants_curves) {
            trace_curve(outcome, reference, &method);
        }
    }
}

static double telling_error(const sg_outcome *outcome) {
    return isfinite(outcome->errors.state) && !outcome->is_rounding ? outcome->errors.state : NAN;
}

int sg_comparison_run(sg_trial *trials, const sg_comparison *comparison,
                      const sg_testbed *testbed) {
    test_cases problem;
    test_cases_init(&problem, comparison, testbed);
    const int count = problem.time_count;
    for (int i = 0; i < count; i++) {
        const double t_end = problem.at_time[i].span.t_end;
        trials[i] = (sg_trial){.testbed = testbed,
                               .t_end = t_end,
                               .cost = budget(comparison, testbed, t_end) / t_end,
                               .has_given_costs = comparison->costs.count > 0};
        /* Where drifts have a cost of their own, schemes with gradients spend it on more kicks. */
        if (sg_trial_has_kicks(&trials[i]) && comparison->costs.costs.of[0] == 0) {
            trials[i].kick_cost = kick_cost(comparison);
        }
    }
#pragma omp parallel for schedule(dynamic)
    for (int index = 0; index < comparison->scheme_count; index++) {
        run_scheme(trials, comparison, index, &problem);
    }
    test_cases_clear(&problem, testbed);
    for (int i = 0; i < count; i++) {
        sg_outcome *outcomes = trials[i].outcomes;
        for (int index = 0; index < comparison->scheme_count; index++) {
            outcomes[index].ratio = telling_error(&outcomes[index]) / telling_error(&outcomes[0]);
        }
    }
    return count;
}
