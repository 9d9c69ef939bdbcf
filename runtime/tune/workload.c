#include "runtime/tune/workload.h"

#include <math.h>

/* Where the slope between two runs is above the order by more than this, the shorter run is near
 * instability, and a straight line between the two would do the scheme wrong. */
static const double most_excess_slope = 1;

sg_workload sg_workload_at(const sg_workload *workload, long steps, int case_number) {
    sg_workload single = *workload;
    single.steps[0] = steps;
    single.step_count = 1;
    single.cases = (sg_cases){case_number, 1};
    return single;
}

static long unit_of(const sg_workload *workload, int index) {
    return workload->evaluator->step_unit > 0 ? workload->evaluator->step_unit
                                              : workload->steps[index];
}

double sg_equal_steps(const sg_workload *workload, const sg_tune_candidate *candidate, int index) {
    return candidate->origin.kind != SG_EXTERNAL
               ? (double)workload->steps[index]
               : fmax(sg_steps_at_cost(candidate, sg_workload_cost(workload, index)), 1e-3);
}

long sg_nearest_steps(const sg_workload *workload, const sg_tune_candidate *candidate, int index) {
    const long unit = unit_of(workload, index);
    const double units = sg_equal_steps(workload, candidate, index) / (double)unit;
    const double fewer = fmax(1, floor(units));
    return unit * ((long)fewer + (units * units > fewer * (fewer + 1)));
}

/* The nearest steps again, if those cost just as much or there are no fewer. */
static long other_steps(const sg_workload *workload, const sg_tune_candidate *candidate,
                        int index) {
    const long unit = unit_of(workload, index);
    const long nearest = sg_nearest_steps(workload, candidate, index);
    const double excess = (double)nearest - sg_equal_steps(workload, candidate, index);
    if (fabs(excess) < 1e-9 * (double)nearest || (excess > 0 && nearest == unit)) {
        return nearest;
    }
    return excess > 0 ? nearest - unit : nearest + unit;
}

void sg_workload_request(const sg_workload *workload, const sg_tune_candidate *candidate,
                         bool both_sides) {
    for (int i = 0; i < workload->step_count; i++) {
        sg_error_request(workload->evaluator, candidate, sg_nearest_steps(workload, candidate, i),
                         workload->cases);
        if (both_sides) {
            sg_error_request(workload->evaluator, candidate, other_steps(workload, candidate, i),
                             workload->cases);
        }
    }
}

double sg_workload_error(const sg_workload *workload, const sg_tune_candidate *candidate,
                         int index) {
    const double equal = sg_equal_steps(workload, candidate, index);
    const long nearest = sg_nearest_steps(workload, candidate, index);
    const long other = other_steps(workload, candidate, index);
    const long fewer = FLINT_MIN(nearest, other);
    const long more = FLINT_MAX(nearest, other);
    const double coarse = sg_error_known(workload->evaluator, candidate, fewer, workload->cases);
    const double fine = sg_error_known(workload->evaluator, candidate, more, workload->cases);
    const double order = candidate->scheme.order;
    const double slope = log(coarse / fine) / log((double)more / (double)fewer);
    if (!isfinite(fine) && (isfinite(coarse) || isnan(fine))) {
        return coarse * pow((double)fewer / equal, order);
    }
    return fine * pow((double)more / equal, slope <= order + most_excess_slope ? slope : order);
}

double sg_workload_ratio(const sg_workload *workload, const sg_tune_candidate *candidate,
                         const sg_tune_candidate *baseline) {
    double ratio = 0;
    for (int i = 0; i < workload->step_count; i++) {
        const double unit = sg_workload_error(workload, baseline, i);
        ratio =
            hypot(ratio, isfinite(unit) ? sg_workload_error(workload, candidate, i) / unit : NAN);
    }
    return ratio / sqrt(workload->step_count);
}

double sg_workload_mean_error(const sg_workload *workload, const sg_tune_candidate *candidate) {
    double sum = 0;
    for (int i = 0; i < workload->step_count; i++) {
        sum += log(sg_workload_error(workload, candidate, i));
    }
    return exp(sum / workload->step_count);
}

const sg_tune_candidate *sg_workload_best_own(const sg_workload *workload,
                                              const sg_tune_candidates *candidates,
                                              const sg_tune_candidate *baseline) {
    const sg_tune_candidate *best = NULL;
    double least = INFINITY;
    for (int i = 0; i < candidates->count; i++) {
        const sg_tune_candidate *candidate = candidates->items[i];
        const double ratio = candidate->origin.kind != SG_EXTERNAL
                                 ? sg_workload_ratio(workload, candidate, baseline)
                                 : NAN;
        if (ratio < least || (ratio == least && best != NULL && candidate->key < best->key)) {
            least = ratio;
            best = candidate;
        }
    }
    return best;
}
