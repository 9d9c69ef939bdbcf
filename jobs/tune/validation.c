#include "jobs/tune/validation.h"

#include "jobs/tune/pace.h"
#include "jobs/tune/preflight.h"
#include "runtime/tune/errors.h"
#include "runtime/tune/queue.h"

#include <math.h>

enum { OTHER_STEP_RUNS = 4 };

static int held_out_runs(const sg_lab *lab) {
    return 1 + 2 * lab->request->step_count;
}

int sg_verdict_share(const sg_lab *lab, int spare) {
    const int held_out = held_out_runs(lab);
    if (spare >= held_out + OTHER_STEP_RUNS + 12 * sg_lab_runs_each(lab)) {
        return held_out + OTHER_STEP_RUNS;
    }
    return spare >= held_out ? held_out : 0;
}

static sg_course course_on(int number, long steps, long unit) {
    return (sg_course){steps, unit, number, 1};
}

static sg_status run_both(sg_lab *lab, const sg_entrant *winner, sg_course course, int kept,
                          sg_error *error) {
    sg_order_course(lab, winner, course, false);
    sg_order_course(lab, lab->baseline, course, false);
    if (sg_orders_left(lab) > kept) {
        sg_order_course(lab, lab->baseline, course, true);
    }
    SG_TRY(sg_orders_fill(lab, error));
    if (sg_orders_left(lab) > kept) {
        sg_order_closest(lab, lab->baseline, course);
    }
    return sg_orders_fill(lab, error);
}

static sg_status hold_out(sg_verdict *verdict, sg_lab *lab, const sg_entrant *winner,
                          sg_error *error) {
    const int number = lab->cases + 1;
    const long steps = sg_nearest_steps(lab, winner, sg_fitted_course(lab, 0));
    const sg_simulation *run = NULL;
    SG_TRY(sg_orders_fill_one(&run, lab, winner, steps, number, error));
    lab->ignores_case = sg_runs_agree(lab, sg_lab_find(lab, winner, steps, 1), run);
    if (run == NULL || lab->ignores_case) {
        return SG_OK;
    }
    sg_order_run(lab, lab->reference, lab->reference_steps, number);
    for (int i = 0; i < lab->request->step_count; i++) {
        const long unit = lab->request->steps[i];
        SG_TRY(run_both(lab, winner, course_on(number, unit, unit), OTHER_STEP_RUNS + 2, error));
    }
    verdict->held_out_ratio = sg_ratio_on(lab, winner, number, 1);
    return SG_OK;
}

/* A simulator whose output times do not fall on these steps has a large error that is the same for
 * every scheme. */
static bool is_off_time(const sg_lab *lab, const sg_entrant *winner, sg_course course) {
    const sg_simulation *own = sg_lab_find(lab, winner, course.steps, course.first_case);
    const sg_simulation *other = sg_lab_find(
        lab, lab->baseline, sg_nearest_steps(lab, lab->baseline, course), course.first_case);
    const double error = sg_plain_error(lab, winner, course);
    const long usual = lab->request->steps[0];
    const double expected =
        pow(2, lab->baseline->scheme.order) *
        sg_error_at_cost(lab, lab->baseline, course_on(course.first_case, usual, usual));
    return own != NULL && other != NULL && error > 5 * expected &&
           (sg_simulation_distance(own, other) < 0.3 * error || other->key.steps != course.steps);
}

static double ratio_at(const sg_lab *lab, const sg_entrant *winner, sg_course course) {
    const double baseline = sg_error_at_cost(lab, lab->baseline, course);
    const double error = sg_error_at_cost(lab, winner, course);
    return isfinite(baseline) && error > 2 * lab->noise ? error / baseline : NAN;
}

static sg_status vary_step(sg_verdict *verdict, sg_lab *lab, const sg_entrant *winner, int number,
                           sg_error *error) {
    const long most = sg_most_steps(lab->request);
    const long fewer = lab->request->steps[0] / 2;
    const sg_course fine = course_on(number, 2 * most, most);
    const sg_course coarse = course_on(number, fewer, fewer);
    SG_TRY(run_both(lab, winner, fine, 2, error));
    verdict->half_step_ratio = ratio_at(lab, winner, fine);
    const double order = log2(verdict->baseline_error / sg_error_at_cost(lab, lab->baseline, fine));
    verdict->baseline_order = isfinite(order) ? order : NAN;
    if (fewer > 0) {
        SG_TRY(run_both(lab, winner, coarse, 0, error));
        const bool is_telling = winner == lab->baseline || !is_off_time(lab, winner, coarse);
        verdict->double_step_ratio = is_telling ? ratio_at(lab, winner, coarse) : NAN;
    }
    return SG_OK;
}

static double untuned_ratio(const sg_lab *lab) {
    double ratio = NAN;
    for (int i = 0; i < lab->entrants.count; i++) {
        if (lab->entrants.items[i]->role == SG_UNTUNED) {
            ratio = fmin(ratio, sg_fitted_ratio(lab, lab->entrants.items[i]));
        }
    }
    return ratio;
}

sg_status sg_verdict_reach(sg_verdict *verdict, sg_lab *lab, sg_error *error) {
    const sg_entrant *winner = sg_winner(lab);
    *verdict = (sg_verdict){.is_baseline_best = winner == lab->baseline,
                            .cases = lab->cases,
                            .ratio = sg_fitted_ratio(lab, winner),
                            .untuned_ratio = untuned_ratio(lab),
                            .held_out_ratio = NAN,
                            .double_step_ratio = NAN};
    lab->reserved = 0;
    sg_pace_expect(lab, 0, 0);
    SG_TRY(lab->ignores_case ? SG_OK : hold_out(verdict, lab, winner, error));
    verdict->ignores_case = lab->ignores_case;
    const int number = isfinite(verdict->held_out_ratio) ? lab->cases + 1 : 1;
    const sg_course course =
        course_on(number, sg_most_steps(lab->request), sg_most_steps(lab->request));
    verdict->error = sg_error_at_cost(lab, winner, course);
    verdict->baseline_error = sg_error_at_cost(lab, lab->baseline, course);
    verdict->baseline_steps = sg_equal_steps(lab, lab->baseline, course);
    SG_TRY(vary_step(verdict, lab, winner, number, error));
    /* The higher of the two orders promises less. */
    const double order = fmax(verdict->baseline_order, lab->baseline->scheme.order);
    const double ratio = isnan(verdict->held_out_ratio) ? verdict->ratio : verdict->held_out_ratio;
    verdict->work_ratio = isfinite(ratio) ? pow(ratio, -1 / order) : NAN;
    return SG_OK;
}
