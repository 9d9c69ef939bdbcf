#include "runtime/compare/acceptance.h"

#include <math.h>

/* From one cost to the next: finely as long as a better rate can follow. */
static const double fine_growth = 1.04;
static const double coarse_growth = 1.25;

/* The curve goes on to so many times the best cost; the search for that, to so many times the
 * least. */
static const double curve_reach = 3;
static const double most_costs = 16;

/* No scheme is stable beyond a step of 2 for each kick, at the frequency 1. */
void sg_acceptance_trace(sg_outcome *outcome, const sg_reference *reference,
                         const sg_method *method) {
    const double t_end = reference->span.t_end;
    const double fewest =
        fmax(t_end * reference->cases->testbed->frequency / (2 * fmax(outcome->kicks, 1)), 1);
    sg_work_point *best = &outcome->best;
    *best = (sg_work_point){.cost = INFINITY};
    for (double steps = fewest; outcome->curve_count < SG_CURVE_POINTS;) {
        const sg_work_point point = {steps * outcome->cost / t_end,
                                     sg_reference_sample(reference, method, steps)};
        outcome->curve[outcome->curve_count++] = point;
        if (point.errors.acceptance / point.cost > best->errors.acceptance / best->cost) {
            *best = point;
        }
        const bool may_improve = 1 / point.cost > best->errors.acceptance / best->cost;
        steps *= may_improve ? fine_growth : coarse_growth;
        if (may_improve ? steps > most_costs * fewest : point.cost > curve_reach * best->cost) {
            return;
        }
    }
}
