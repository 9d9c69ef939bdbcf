#include "jobs/tune/validation.h"

#include "base/memory.h"

#include <math.h>

enum { MOST_HALVINGS = 5, THOROUGH_HALVINGS = 3 };

/* Two slopes that differ by less have settled. */
static const double settled = 0.3;

/* Of the tolerance: a larger error no longer holds. */
static const double holding = 10;

bool sg_ignores_case(const sg_evaluator *evaluator, const sg_tune_candidate *candidate,
                     long steps) {
    sg_queue *queue = evaluator->queue;
    return evaluator->ignores_case ||
           sg_runs_agree(&queue->journal->notes, sg_queue_find(queue, candidate, steps, 1),
                         sg_queue_run(queue, candidate, steps, evaluator->cases + 1));
}

double sg_observe_scheme_order(const sg_evaluator *evaluator, const sg_tune_candidate *candidate,
                               long steps, int case_number, bool is_thorough) {
    const double order = candidate->scheme.order;
    const double least = 30 * fmax(evaluator->noise, SG_LAST_BITS * fmax(evaluator->size, 1e-2));
    const sg_simulation *coarse = sg_queue_run(evaluator->queue, candidate, steps, case_number);
    double change = NAN;
    double slope = NAN;
    for (int i = 1; i <= MOST_HALVINGS && coarse != NULL && (steps << i) <= SG_MOST_STEPS; i++) {
        const sg_simulation *fine =
            sg_queue_run(evaluator->queue, candidate, steps << i, case_number);
        const double next = fine != NULL ? sg_simulation_distance(coarse, fine) : NAN;
        if (!(next > least)) {
            break;
        }
        const double before = slope;
        slope = log2(change / next);
        if (slope > order - SG_ORDER_SHORTFALL ? !is_thorough || i >= THOROUGH_HALVINGS
                                               : fabs(slope - before) < settled && slope > 0.5) {
            return slope;
        }
        change = next;
        coarse = fine;
    }
    return slope > order - SG_ORDER_SHORTFALL && isfinite(slope) ? slope : NAN;
}

static double run_nearby(sg_reach *reach, const sg_evaluator *evaluator,
                         const sg_tune_candidate *candidate, long steps, int case_number) {
    const double error = sg_error_measure(evaluator, candidate, steps, (sg_cases){case_number, 1});
    if (!isnan(error)) {
        int place = reach->nearby_count++;
        for (; place > 0 && reach->nearby[place - 1].steps > steps; place--) {
            reach->nearby[place] = reach->nearby[place - 1];
        }
        reach->nearby[place] = (sg_nearby_run){steps, error};
    }
    return error;
}

void sg_measure_reach(sg_reach *reach, const sg_evaluator *evaluator, const sg_step_result *result,
                      int case_number, double tolerance) {
    static const double larger[] = {1.06, 1.125, 1.25, 1.5, 2};
    static const double smaller[] = {1.1, 2};
    const long unit = evaluator->step_unit;
    const double units = (double)result->steps / (double)unit;
    run_nearby(reach, evaluator, result->candidate, result->steps, case_number);
    reach->step_margin = NAN;
    long steps = result->steps;
    for (int i = 0; i < SG_COUNT(larger); i++) {
        const long fewer = FLINT_MIN(unit * lround(units / larger[i]), result->steps - unit);
        if (fewer < unit || fewer >= steps) {
            continue;
        }
        const double error = run_nearby(reach, evaluator, result->candidate, fewer, case_number);
        if (!(error <= holding * tolerance)) {
            reach->step_margin = isnan(error) ? reach->step_margin : fmax(reach->step_margin, 0);
            break;
        }
        steps = fewer;
        reach->step_margin = (double)result->steps / (double)steps - 1;
    }
    steps = result->steps;
    for (int i = 0; i < SG_COUNT(smaller); i++) {
        steps = FLINT_MAX(unit * lround(units * smaller[i]), steps + unit);
        run_nearby(reach, evaluator, result->candidate, steps, case_number);
    }
}
