#include "runtime/tune/surrogate.h"

#include "base/dense.h"
#include "base/memory.h"
#include "runtime/tune/errors.h"

#include <math.h>
#include <string.h>

/* Over the median: such a run has blown up, though its numbers are finite. */
static const double most_error = 1000;

static void choose_observed(sg_entrants *observed, const sg_scout *scout, sg_course course) {
    const sg_lab *lab = scout->lab;
    double *errors = SG_NEW(double, lab->entrants.count);
    sg_entrants usable = {0};
    for (int i = 0; i < lab->entrants.count; i++) {
        sg_entrant *entrant = lab->entrants.items[i];
        const double error = sg_plain_error(lab, entrant, course);
        if (isfinite(error)) {
            sg_scout_examine(scout, entrant);
        }
        if (isfinite(error) && entrant->is_comparable) {
            errors[usable.count] = error;
            sg_entrants_add(&usable, entrant);
        }
    }
    const double limit = usable.count > 0 ? most_error * sg_median(errors, usable.count) : 0;
    for (int i = 0; i < usable.count; i++) {
        if (sg_plain_error(lab, usable.items[i], course) <= limit) {
            sg_entrants_add(observed, usable.items[i]);
        }
    }
    sg_free(usable.items);
    sg_free(errors);
}

/* In blocks, so that long outputs are not copied whole. */
static void add_products(sg_matrix *products, const sg_lab *lab, const sg_entrants *observed,
                         long steps, int number, double weight) {
    enum { BLOCK = 256 };
    const sg_simulation *truth = sg_lab_find(lab, lab->reference, lab->reference_steps, number);
    sg_matrix errors;
    sg_matrix_init(&errors, observed->count, BLOCK);
    for (int first = 0; first < truth->count; first += BLOCK) {
        const int length = FLINT_MIN(BLOCK, truth->count - first);
        for (int i = 0; i < observed->count; i++) {
            const double *values = sg_lab_find(lab, observed->items[i], steps, number)->values;
            double *row = sg_matrix_row(&errors, i);
            memcpy(row, values + first, (size_t)length * sizeof(double));
            sg_add_scaled(row, -1, truth->values + first, length);
            for (int j = 0; j <= i; j++) {
                sg_matrix_row(products, i)[j] +=
                    sg_dot(row, sg_matrix_row(&errors, j), length) * weight / truth->count;
                sg_matrix_row(products, j)[i] = sg_matrix_row(products, i)[j];
            }
        }
    }
    sg_matrix_clear(&errors);
}

static void add_fit(sg_forecast *forecast, const sg_scout *scout, const sg_entrants *observed,
                    sg_course course) {
    const sg_lab *lab = scout->lab;
    const double unit = sg_error_at_cost(lab, lab->baseline, course);
    sg_observations seen = {.leading = scout->leading, .noise = lab->noise / unit};
    sg_matrix_init(&seen.features, observed->count, scout->features);
    sg_matrix_init(&seen.products, observed->count, observed->count);
    for (int number = 1; number <= lab->cases; number++) {
        add_products(&seen.products, lab, observed, course.steps, number,
                     1 / (unit * unit * lab->cases));
    }
    for (int i = 0; i < observed->count; i++) {
        memcpy(sg_matrix_row(&seen.features, i), observed->items[i]->features,
               (size_t)scout->features * sizeof(double));
        sg_matrix_row(&seen.products, i)[i] += 1e-30; /* a run may equal the reference */
    }
    sg_fit fit;
    sg_fit_init(&fit, &seen);
    const int entries = scout->features * scout->features;
    const double share = 1.0 / lab->request->step_count;
    sg_add_scaled(forecast->fit.mean.entries, share, fit.mean.entries, entries);
    sg_add_scaled(forecast->fit.uncertainty.entries, share, fit.uncertainty.entries, entries);
    forecast->fit.misfit = fmax(forecast->fit.misfit, fit.misfit);
    sg_fit_clear(&fit);
    sg_matrix_clear(&seen.products);
    sg_matrix_clear(&seen.features);
}

void sg_forecast_init(sg_forecast *forecast, const sg_scout *scout) {
    *forecast = (sg_forecast){.fit.misfit = NAN, .schemes = INT_MAX};
    sg_matrix_init(&forecast->fit.mean, scout->features, scout->features);
    sg_matrix_init(&forecast->fit.uncertainty, scout->features, scout->features);
    for (int i = 0; i < scout->lab->request->step_count; i++) {
        const sg_course course = sg_fitted_course(scout->lab, i);
        sg_entrants observed = {0};
        choose_observed(&observed, scout, course);
        if (observed.count > 0) {
            add_fit(forecast, scout, &observed, course);
        }
        forecast->schemes = FLINT_MIN(forecast->schemes, observed.count);
        sg_free(observed.items);
    }
}

void sg_forecast_clear(sg_forecast *forecast) {
    sg_fit_clear(&forecast->fit);
}
