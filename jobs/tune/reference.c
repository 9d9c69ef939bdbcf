#include "jobs/tune/reference.h"

#include "jobs/tune/baselines.h"
#include "runtime/tune/errors.h"
#include "runtime/tune/queue.h"

#include <math.h>

/* Of the least error that it measures. */
static const double wanted_share = 0.03;

/* Where no higher order can be run, the first guess at how much more accurate it must be. */
static const double first_gain = 2000;

/* A doubling of the steps that gains less has met rounding, noise or chaos. */
static const double least_gain = 1.7;

enum { FIRST_MULTIPLE = 4, MOST_GROWTH = 16 };

/* A power of two times the user's steps, so that other stage counts come to the same runs. */
static long first_steps(const sg_lab *lab, const sg_entrant *reference) {
    const int order = reference->scheme.order;
    long multiple = FIRST_MULTIPLE;
    while (order <= lab->request->problem.order && multiple < 1024 &&
           pow((double)multiple * reference->cost / lab->cost, order) < first_gain) {
        multiple *= 2;
    }
    return multiple * sg_most_steps(lab->request);
}

static sg_status try_scheme(const sg_simulation **run, sg_lab *lab, sg_entrant *reference,
                            sg_error *error) {
    lab->reference = reference;
    lab->reference_steps = first_steps(lab, reference);
    return sg_orders_fill_one(run, lab, reference, lab->reference_steps, 1, error);
}

sg_status sg_reference_choose(sg_lab *lab, sg_entrant *fallback, sg_error *error) {
    sg_entrant *published = sg_published_reference(lab);
    lab->published_reference = published;
    const sg_simulation *run = NULL;
    SG_TRY(published != NULL ? try_scheme(&run, lab, published, error) : SG_OK);
    if (run == NULL || run->values == NULL) {
        SG_TRY(try_scheme(&run, lab, fallback, error));
    }
    if (run == NULL) {
        return SG_FAIL(error, SG_INVALID, "--runs leaves no run for the reference; raise it");
    }
    return run->values != NULL
               ? SG_OK
               : sg_blame(lab, run, error, "%s on the reference, which takes %ld steps",
                          run->failure, run->key.steps);
}

/* Between the runs with these steps and with half of them; NAN if one is missing or has failed. */
static double change_at(const sg_lab *lab, long steps) {
    const sg_simulation *fine = sg_lab_find(lab, lab->reference, steps, 1);
    const sg_simulation *coarse = sg_lab_find(lab, lab->reference, steps / 2, 1);
    const double change =
        fine != NULL && coarse != NULL ? sg_simulation_distance(fine, coarse) : NAN;
    return isfinite(change) ? change : NAN;
}

/* Of the last doubling. Until two are seen, no more than order 2 is assumed: stiff problems have
 * less than the scheme's order. */
static double gain_of(const sg_lab *lab) {
    const double seen =
        change_at(lab, lab->reference_steps / 2) / change_at(lab, lab->reference_steps);
    return fmin(isnan(seen) ? 4 : seen, pow(2, lab->reference->scheme.order));
}

static bool is_done_at(const sg_lab *lab, long steps) {
    bool is_done = true;
    for (int number = 1; number <= lab->cases; number++) {
        const sg_simulation *run = sg_lab_find(lab, lab->reference, steps, number);
        is_done = is_done && run != NULL && run->values != NULL;
    }
    return is_done;
}

static void take_finest(sg_lab *lab) {
    while (is_done_at(lab, 2 * lab->reference_steps)) {
        lab->reference_steps *= 2;
    }
    lab->reference_error = change_at(lab, lab->reference_steps) / fmax(gain_of(lab) - 1, 1);
}

static void order_cases(sg_lab *lab, long steps) {
    for (int number = 1; number <= lab->cases; number++) {
        sg_order_run(lab, lab->reference, steps, number);
    }
}

sg_status sg_reference_complete(sg_lab *lab, sg_entrant *fallback, sg_error *error) {
    order_cases(lab, lab->reference_steps);
    if (sg_orders_left(lab) > 3 * sg_lab_runs_each(lab)) {
        sg_order_run(lab, lab->reference, lab->reference_steps / 2, 1);
    }
    SG_TRY(sg_orders_fill(lab, error));
    for (int number = 1; number <= lab->cases; number++) {
        const sg_simulation *run = sg_lab_find(lab, lab->reference, lab->reference_steps, number);
        if (run == NULL) {
            return SG_FAIL(error, SG_INVALID, "--runs leaves no run for the reference; raise it");
        }
        if (run->values == NULL && lab->reference != fallback) {
            lab->reference = fallback;
            lab->reference_steps = first_steps(lab, fallback);
            return sg_reference_complete(lab, fallback, error);
        }
        if (run->values == NULL) {
            return sg_blame(lab, run, error, "%s on case %d; lower --cases", run->failure, number);
        }
    }
    take_finest(lab);
    return SG_OK;
}

sg_status sg_reference_secure(sg_lab *lab, sg_error *error) {
    const long most = MOST_GROWTH * first_steps(lab, lab->reference);
    for (long tried = 0; tried != lab->reference_steps; take_finest(lab)) {
        tried = lab->reference_steps;
        if (lab->reference_error > fmax(wanted_share * sg_least_error(lab), lab->noise) &&
            gain_of(lab) >= least_gain && tried < most &&
            sg_orders_left(lab) >= lab->cases + 2 * sg_lab_runs_each(lab)) {
            order_cases(lab, 2 * tried);
            SG_TRY(sg_orders_fill(lab, error));
        }
    }
    return SG_OK;
}
