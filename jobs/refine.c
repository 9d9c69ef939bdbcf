#include "jobs/refine.h"

#include "jobs/processing.h"
#include "scheme/analysis/large_steps.h"
#include "scheme/whole.h"

#include <math.h>

static const double coarse_distance = 1e-10;

/* Integers and fractions that did not move stay as they are written. */
static void round_numbers(sg_number *numbers, acb_srcptr balls, int count, int digits) {
    for (int i = 0; i < count; i++) {
        if (numbers[i].digits > 0 || !arb_contains_fmpq(acb_realref(balls + i), numbers[i].re) ||
            !arb_contains_fmpq(acb_imagref(balls + i), numbers[i].im)) {
            sg_number_set_acb(&numbers[i], balls + i, digits);
        }
    }
}

static void round_part(sg_scheme *scheme, sg_whole_part part, acb_srcptr whole, int digits) {
    sg_table *table = part == SG_IN_CORE ? &scheme->table : &scheme->processor;
    for (int i = 0; i < sg_table_entries(table); i++) {
        const int entry = sg_whole_entry(sg_table_frame(&scheme->table),
                                         sg_table_frame(&scheme->processor), part, i);
        round_numbers(table->coefficients + i, whole + entry, 1, digits);
    }
}

static void round_scheme(sg_scheme *scheme, const sg_exact_scheme *exact, int digits) {
    const sg_solution *solution = &exact->solution;
    const int size = sg_table_entries(&scheme->table);
    if (sg_scheme_has_processor(scheme)) {
        round_part(scheme, SG_IN_CORE, solution->numbers, digits);
        round_part(scheme, SG_IN_PROCESSOR, solution->numbers, digits);
    } else {
        round_numbers(scheme->table.coefficients, solution->numbers, size, digits);
    }
    scheme->order = exact->orders[SG_OF_SCHEME];
    if (scheme->pair_kind != SG_PAIR_NONE) {
        round_numbers(scheme->pair.coefficients, solution->numbers + size,
                      sg_table_entries(&scheme->pair), digits);
        scheme->pair_order = exact->orders[SG_OF_PAIR];
    }
    if (scheme->pair_kind == SG_PAIR_MILNE) {
        scheme->kappa = scheme->kappa != NULL ? scheme->kappa : sg_numbers_new(1);
        round_numbers(scheme->kappa, solution->numbers + size + sg_table_entries(&scheme->pair), 1,
                      digits);
    }
}

static void report(sg_observer *observer, const sg_table *table, const sg_exact_scheme *exact) {
    sg_text structure = {0};
    sg_shape_format(&structure, &exact->shape);
    sg_observer_notice(observer, "%s, %s: the exact scheme is within %.1e of the table",
                       sg_order_phrase(&table->structure, exact->orders[SG_OF_SCHEME]).text,
                       structure.bytes, exact->solution.distance);
    sg_text_clear(&structure);
    if (exact->double_roots > 0) {
        sg_observer_notice(
            observer,
            "it keeps the table's %d double root%s, so no band of instability opens there",
            exact->double_roots, exact->double_roots == 1 ? "" : "s");
    }
    if (!exact->is_proved) {
        sg_observer_warn(
            observer,
            "with this structure the conditions are dependent or singular: the digits have "
            "converged but are not proved; `splitgen certify` on the result also tries without "
            "the structure");
    }
}

/* The conditions that were not asked for keep only the digits that they had. */
static void mention_structure(sg_observer *observer, const sg_table *table, double tolerance) {
    if (table->operators != 2 || sg_structure_assumption(&table->structure) != NULL) {
        return;
    }
    const int order = sg_table_order_up_to(table, SG_MAX_ORDER, tolerance).order;
    for (sg_structure_kind kind = 1; kind < SG_STRUCTURE_KINDS; kind++) {
        if (table->structure.is_processed && !sg_kind_traits(kind)->takes_processor) {
            continue;
        }
        const sg_structured_order under = sg_table_order_under(table, kind, true, tolerance);
        if (sg_structure_gains(&under, order)) {
            sg_observer_warn(observer, "the table also has %s, which is refined only with `%s`",
                             sg_order_phrase(&under.structure, under.found.order).text,
                             sg_order_options(&under.structure, under.found.order).text);
            return;
        }
    }
}

static sg_status refine_whole(double *distance, sg_scheme *scheme, const sg_refinement *wanted,
                              sg_observer *observer, sg_error *error) {
    sg_exact_scheme exact;
    SG_TRY(sg_exact_scheme_refine(&exact, scheme, wanted, error));
    if (observer != NULL) {
        report(observer, &scheme->table, &exact);
        mention_structure(observer, &scheme->table, wanted->required.tolerance);
    }
    const double limit = sg_table_stability_limit(&scheme->table);
    round_scheme(scheme, &exact, wanted->digits);
    if (observer != NULL && sg_table_stability_limit(&scheme->table) < 0.99 * limit) {
        sg_observer_warn(observer,
                         "the stability limit falls from %.4g to %.4g, at a band that the table's "
                         "digits were too few to show",
                         limit, sg_table_stability_limit(&scheme->table));
    }
    *distance = exact.solution.distance;
    sg_solution_clear(&exact.solution);
    return SG_OK;
}

/* With a new processor. A failure leaves the scheme as it was. */
static sg_status refine_core(double *distance, sg_scheme *scheme, sg_refinement wanted,
                             sg_observer *observer, sg_error *error) {
    sg_scheme whole;
    sg_scheme_init_copy(&whole, scheme);
    sg_table_clear(&whole.processor);
    sg_status status = sg_scheme_add_processor(&whole, &wanted.required, error);
    if (status == SG_OK) {
        status = refine_whole(distance, &whole, &wanted, observer, error);
    }
    if (status != SG_OK) {
        sg_scheme_clear(&whole);
        return status;
    }
    sg_scheme_clear(scheme);
    *scheme = whole;
    return SG_OK;
}

sg_status sg_scheme_refine(sg_scheme *scheme, const sg_refinement *wanted, sg_observer *observer,
                           sg_error *error) {
    double distance = 0;
    if (!sg_scheme_is_bare_core(scheme) &&
        !sg_scheme_is_undeclared_core(scheme, &wanted->required)) {
        return refine_whole(&distance, scheme, wanted, observer, error);
    }
    SG_TRY(refine_core(&distance, scheme, *wanted, observer, error));
    /* The processor that suited a coarse core leaves the exact one more error than need be. */
    if (distance > fmax(coarse_distance, pow(10, 1 - wanted->digits))) {
        sg_error ignored;
        refine_core(&distance, scheme, *wanted, NULL, &ignored);
    }
    if (observer != NULL) {
        sg_observer_notice(observer, "the table is a kernel, and now has a processor of %d stages",
                           scheme->processor.stages);
    }
    return SG_OK;
}
