/* Errors at equal cost, from the runs that were made. Each is NAN if a run is missing, and INFINITY
 * if one has failed. */
#ifndef SG_RUNTIME_TUNE_ERRORS_H
#define SG_RUNTIME_TUNE_ERRORS_H

#include "runtime/tune/state.h"

/* Some cases at the cost of so many steps of the problem's schemes. A scheme of another cost takes
 * the multiples of `unit` on either side: the simulator may need its output times to fall on steps.
 */
typedef struct {
    long steps;
    long unit;
    int first_case;
    int case_count;
} sg_course;

/* The fitted cases, at one of the request's step counts. */
sg_course sg_fitted_course(const sg_lab *lab, int index);

/* The steps that the entrant gets for the course's cost, and the nearest that it is run with. */
double sg_equal_steps(const sg_lab *lab, const sg_entrant *entrant, sg_course course);
long sg_nearest_steps(const sg_lab *lab, const sg_entrant *entrant, sg_course course);

/* Orders the runs at the nearest steps; with `both_sides` also those on the other side. */
void sg_order_course(sg_lab *lab, const sg_entrant *entrant, sg_course course, bool both_sides);
void sg_order_fitted(sg_lab *lab, const sg_entrant *entrant, bool both_sides);

/* Once both sides are run: orders the runs at equal cost itself, if they cannot be interpolated. */
void sg_order_closest(sg_lab *lab, const sg_entrant *entrant, sg_course course);

/* The root mean square of the differences from the reference, at exactly the course's steps. */
double sg_plain_error(const sg_lab *lab, const sg_entrant *entrant, sg_course course);

double sg_error_at_cost(const sg_lab *lab, const sg_entrant *entrant, sg_course course);

/* The error over the baseline's, as the root mean square over the request's step counts. */
double sg_ratio_on(const sg_lab *lab, const sg_entrant *entrant, int first_case, int case_count);

static inline double sg_fitted_ratio(const sg_lab *lab, const sg_entrant *entrant) {
    return sg_ratio_on(lab, entrant, 1, lab->cases);
}

/* The failed run with the lowest case, among those that bear on this tuning; NULL if none. */
const sg_simulation *sg_failed_run(const sg_lab *lab, const sg_entrant *entrant);

/* The scheme of the problem with the least fitted ratio; NULL if none has run to its end. */
sg_entrant *sg_best_own(const sg_lab *lab);

/* That one, or the baseline if it is as good. */
sg_entrant *sg_winner(const sg_lab *lab);

/* The least error of the winner on the fitted cases. */
double sg_least_error(const sg_lab *lab);

#endif
