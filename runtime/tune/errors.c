#include "runtime/tune/errors.h"

#include "runtime/tune/queue.h"

#include <float.h>
#include <math.h>

/* A scheme must beat the baseline by more than the digits of a published table explain. */
static const double tie = 1e-4;

/* Where the order between two runs is further from the scheme's, as if one of them is unstable, a
 * straight line between them is no guide. */
static const double most_bend = 1;

sg_course sg_fitted_course(const sg_lab *lab, int index) {
    const long steps = lab->request->steps[index];
    return (sg_course){steps, steps, 1, lab->cases};
}

double sg_equal_steps(const sg_lab *lab, const sg_entrant *entrant, sg_course course) {
    return (double)course.steps * lab->cost / entrant->cost;
}

long sg_nearest_steps(const sg_lab *lab, const sg_entrant *entrant, sg_course course) {
    const double units = sg_equal_steps(lab, entrant, course) / (double)course.unit;
    const double fewer = fmax(1, floor(units));
    return course.unit * ((long)fewer + (units * units > fewer * (fewer + 1)));
}

/* The nearest steps again, if those cost just as much. */
static long other_steps(const sg_lab *lab, const sg_entrant *entrant, sg_course course) {
    const long nearest = sg_nearest_steps(lab, entrant, course);
    const double equal = sg_equal_steps(lab, entrant, course);
    if (equal == (double)nearest) {
        return nearest;
    }
    return nearest +
           (equal < (double)nearest && nearest > course.unit ? -course.unit : course.unit);
}

void sg_order_course(sg_lab *lab, const sg_entrant *entrant, sg_course course, bool both_sides) {
    for (int number = course.first_case; number < course.first_case + course.case_count; number++) {
        sg_order_run(lab, entrant, sg_nearest_steps(lab, entrant, course), number);
        if (both_sides) {
            sg_order_run(lab, entrant, other_steps(lab, entrant, course), number);
        }
    }
}

void sg_order_fitted(sg_lab *lab, const sg_entrant *entrant, bool both_sides) {
    for (int i = 0; i < lab->request->step_count; i++) {
        sg_order_course(lab, entrant, sg_fitted_course(lab, i), both_sides);
    }
}

double sg_plain_error(const sg_lab *lab, const sg_entrant *entrant, sg_course course) {
    double error = 0;
    for (int number = course.first_case; number < course.first_case + course.case_count; number++) {
        const sg_simulation *run = sg_lab_find(lab, entrant, course.steps, number);
        const sg_simulation *truth = sg_lab_find(lab, lab->reference, lab->reference_steps, number);
        if (run == NULL || truth == NULL || truth->values == NULL) {
            error = isinf(error) ? error : NAN;
            continue;
        }
        /* No error is 0, so that every ratio exists. */
        const double least = DBL_EPSILON / 8 * sg_simulation_size(truth) + 1e-140;
        error = hypot(error, fmax(sg_simulation_distance(run, truth), least));
    }
    return error / sqrt(course.case_count);
}

static sg_course with_steps(sg_course course, long steps) {
    course.steps = steps;
    return course;
}

/* Between the runs on either side of equal cost; NAN unless there are two. */
static double observed_order(const sg_lab *lab, const sg_entrant *entrant, sg_course course) {
    const sg_course near = with_steps(course, sg_nearest_steps(lab, entrant, course));
    const sg_course far = with_steps(course, other_steps(lab, entrant, course));
    return log(sg_plain_error(lab, entrant, near) / sg_plain_error(lab, entrant, far)) /
           log((double)far.steps / (double)near.steps);
}

/* No multiple of the unit, as a rule. */
static long closest_steps(const sg_lab *lab, const sg_entrant *entrant, sg_course course) {
    return lround(fmax(1, sg_equal_steps(lab, entrant, course)));
}

void sg_order_closest(sg_lab *lab, const sg_entrant *entrant, sg_course course) {
    if (fabs(observed_order(lab, entrant, course) - entrant->scheme.order) > most_bend) {
        for (int i = 0; i < course.case_count; i++) {
            sg_order_run(lab, entrant, closest_steps(lab, entrant, course), course.first_case + i);
        }
    }
}

static double error_from(const sg_lab *lab, const sg_entrant *entrant, sg_course course, long steps,
                         double order) {
    return sg_plain_error(lab, entrant, with_steps(course, steps)) *
           pow((double)steps / sg_equal_steps(lab, entrant, course), order);
}

/* The closest run may have missed the output times, so it counts only where its error is less. */
double sg_error_at_cost(const sg_lab *lab, const sg_entrant *entrant, sg_course course) {
    const double observed = observed_order(lab, entrant, course);
    const double order = entrant->scheme.order;
    const double interpolated =
        error_from(lab, entrant, course, sg_nearest_steps(lab, entrant, course),
                   isfinite(observed) ? fmax(observed, 0) : order);
    return fabs(observed - order) > most_bend
               ? fmin(interpolated,
                      error_from(lab, entrant, course, closest_steps(lab, entrant, course), order))
               : interpolated;
}

double sg_ratio_on(const sg_lab *lab, const sg_entrant *entrant, int first_case, int case_count) {
    double ratio = 0;
    for (int i = 0; i < lab->request->step_count; i++) {
        sg_course course = sg_fitted_course(lab, i);
        course.first_case = first_case;
        course.case_count = case_count;
        const double baseline = sg_error_at_cost(lab, lab->baseline, course);
        const double error = sg_error_at_cost(lab, entrant, course);
        ratio = hypot(ratio, isfinite(baseline) ? error / baseline : NAN);
    }
    return ratio / sqrt(lab->request->step_count);
}

const sg_simulation *sg_failed_run(const sg_lab *lab, const sg_entrant *entrant) {
    const sg_simulation *failed = NULL;
    for (int i = 0; i < lab->journal.count; i++) {
        const sg_simulation *run = lab->journal.runs[i];
        const int below = failed != NULL ? failed->key.case_number : lab->cases + 2;
        if (run->values == NULL && run->key.table == entrant->key && run->key.case_number < below &&
            run->key.steps >= lab->request->steps[0] / 2) {
            failed = run;
        }
    }
    return failed;
}

sg_entrant *sg_best_own(const sg_lab *lab) {
    sg_entrant *best = NULL;
    double least = INFINITY;
    for (int i = 0; i < lab->entrants.count; i++) {
        sg_entrant *entrant = lab->entrants.items[i];
        const double ratio = entrant->role != SG_STRANGER ? sg_fitted_ratio(lab, entrant) : NAN;
        if (ratio < least || (ratio == least && best != NULL && entrant->key < best->key)) {
            least = ratio;
            best = entrant;
        }
    }
    return best;
}

sg_entrant *sg_winner(const sg_lab *lab) {
    sg_entrant *own = sg_best_own(lab);
    return own != NULL && sg_fitted_ratio(lab, own) < 1 - tie ? own : lab->baseline;
}

double sg_least_error(const sg_lab *lab) {
    return sg_error_at_cost(lab, sg_winner(lab),
                            sg_fitted_course(lab, lab->request->step_count - 1));
}
