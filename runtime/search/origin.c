#include "runtime/search/origin.h"

#include "runtime/search/surface.h"
#include "scheme/sequence.h"

#include <complex.h>
#include <math.h>
#include <string.h>

static bool can_hold(const sg_system *system, int place, int letter) {
    return place % system->problem.operators == letter && !sg_system_is_zero(system, place);
}

static void add_half(double *coefficients, int entry, sg_complex value) {
    if (entry >= 0) {
        coefficients[2 * entry] += creal(value) / 2;
        coefficients[2 * entry + 1] += cimag(value) / 2;
    }
}

/* Fills in `halves` half exponentials from one end, leaving `margin` coefficients out there.
 * Returns the last place used, which is out of range if they do not fit. */
static int fill(double *coefficients, const sg_system *system, const sg_flows *steps, int halves,
                int margin, int direction) {
    const sg_frame frame = sg_problem_frame(&system->problem);
    const int places = sg_frame_steps(frame);
    int place = direction > 0 ? margin : places - 1 - margin;
    for (int half = 0; half < halves; half++) {
        const int item = direction > 0 ? half / 2 : steps->count - 1 - half / 2;
        while (place >= 0 && place < places && !can_hold(system, place, steps->operators[item])) {
            place += direction;
        }
        if (place < 0 || place >= places) {
            break;
        }
        add_half(coefficients, place, steps->times[item]);
        add_half(coefficients, sg_frame_gradient_of(frame, place), steps->gradients[item]);
    }
    return place;
}

/* The first `halves` half exponentials go to the front and the others to the back, so that padding
 * lands in the middle. Returns the misfit. */
static double try_padding(double *point, const sg_model *model, const sg_flows *steps, int halves,
                          int margin) {
    const sg_system *system = model->system;
    double wanted[SG_MAX_VARIABLES] = {0};
    if (fill(wanted, system, steps, halves, margin, 1) >
        fill(wanted, system, steps, 2 * steps->count - halves, margin, -1)) {
        return INFINITY;
    }
    for (int i = 0; i < model->variables; i++) {
        const int slot = model->slots[i];
        point[i] = wanted[2 * system->representatives[slot / model->parts] + slot % model->parts];
    }
    double reached[SG_MAX_VARIABLES];
    sg_model_expand(reached, model, point);
    sg_add_scaled(reached, -1, wanted, 2 * system->coefficients);
    return sg_max_norm(reached, 2 * system->coefficients);
}

sg_status sg_origin_find(double *point, double *misfit, const sg_model *model,
                         const sg_table *table, sg_error *error) {
    const sg_problem *problem = &model->system->problem;
    if (table->operators != problem->operators) {
        return SG_FAIL(error, SG_INVALID, "it has %d operators and the problem %d%s",
                       table->operators, problem->operators,
                       table->operators == 2 ? "; `splitgen lift` adds operators" : "");
    }
    if (!problem->is_complex && !sg_table_is_real(table)) {
        return SG_FAIL(error, SG_INVALID, "it is complex; add --complex");
    }
    if (table->structure.has_gradient && !problem->structure.has_gradient) {
        return SG_FAIL(error, SG_INVALID, "it has gradients; add --gradient");
    }
    sg_flows steps;
    sg_flows_read(&steps, table);
    *misfit = INFINITY;
    const int period = problem->operators * (problem->operators - 1);
    for (int margin = 0; margin <= period && 2 * margin < problem->operators * problem->stages;
         margin++) {
        for (int halves = steps.count; halves <= 2 * steps.count && steps.count > 0;
             halves += steps.count) {
            double tried[SG_MAX_VARIABLES];
            const double distance = try_padding(tried, model, &steps, halves, margin);
            if (distance < *misfit - 1e-9) {
                *misfit = distance;
                memcpy(point, tried, (size_t)model->variables * sizeof(double));
            }
        }
    }
    if (!isfinite(*misfit)) {
        return SG_FAIL(error, SG_NEGATIVE, "its %d exponentials do not fit in %d stages; raise -s",
                       steps.count, problem->stages);
    }
    return SG_OK;
}
