#include "jobs/lift.h"

#include "base/memory.h"
#include "jobs/processing.h"
#include "scheme/lift.h"
#include "scheme/whole.h"

/* A file claims no more than can be checked, and no figures of the scheme that it came from. */
static void relabel(sg_scheme *scheme, const sg_orders *orders, sg_observer *observer) {
    const int operators = scheme->table.operators;
    const int most = sg_max_order(operators);
    if (orders->least > most) {
        sg_observer_warn(
            observer,
            "the lifted scheme has order %d; its file says %d, the highest that splitgen "
            "checks for %d operators",
            orders->least, most, operators);
    }
    scheme->order = FLINT_MIN(orders->least, most);
    scheme->pair_order = FLINT_MIN(orders->found[1].order, most);
    if (scheme->name != NULL) {
        char *name = sg_format("%s-%.*s", scheme->name, operators, "abcd");
        sg_free(scheme->name);
        scheme->name = name;
    }
    static const char *const figures[] = {"lem", "objective", "trees", "generalized_lem",
                                          "effective_error"};
    for (int i = 0; i < SG_COUNT(figures); i++) {
        json_object_del(scheme->extra, figures[i]);
        json_object_del(scheme->pair_extra, figures[i]);
    }
}

static sg_status drop_structure(sg_scheme *scheme, const sg_orders *orders, double tolerance,
                                sg_error *error) {
    const sg_structure *structure = &scheme->table.structure;
    const bool pair_needs_it =
        scheme->pair_kind != SG_PAIR_NONE &&
        sg_table_needs_structure(&scheme->pair, orders->found[1].order, tolerance);
    sg_table product;
    sg_scheme_init_product(&product, scheme);
    const bool needs_it = sg_table_needs_structure(&product, orders->least, tolerance);
    sg_table_clear(&product);
    if (needs_it || pair_needs_it) {
        return SG_FAIL(
            error, SG_INVALID, "the scheme's %s holds only for two operators, where %s; %s",
            sg_order_phrase(structure, orders->least).text, sg_structure_assumption(structure),
            structure->has_gradient ? "lift a scheme without gradients"
                                    : "--structure general, with the --order that `splitgen check` "
                                      "finds for any operators, lifts it at that order");
    }
    return sg_scheme_assume(scheme, &(sg_structure){0}, 0, error);
}

static sg_status check_processor(const sg_scheme *scheme, int order, double tolerance,
                                 sg_error *error) {
    const sg_table core = sg_table_view(&scheme->table, SG_ANY_OPERATORS);
    if (!sg_processor_can_be_lifted(order, sg_table_order_up_to(&core, 2, tolerance).order)) {
        return SG_FAIL(
            error, SG_INVALID,
            "the rows of the processor have different sums, so it is for two operators only; "
            "if the kernel is a symmetric one with its first flow moved to the end, write it "
            "that way, and `splitgen refine --processed` adds a processor that can be lifted");
    }
    return SG_OK;
}

sg_status sg_lift(sg_scheme *scheme, const sg_lift_request *request, sg_observer *observer,
                  sg_error *error) {
    if (scheme->table.operators != 2) {
        return SG_FAIL(error, SG_INVALID,
                       "the scheme has %d operators already; only one for two can be lifted",
                       scheme->table.operators);
    }
    SG_TRY(sg_scheme_refuse_bare_core(scheme, error));
    sg_orders orders;
    SG_TRY(sg_required_order_check(&orders, scheme, &request->required, error));
    SG_TRY(drop_structure(scheme, &orders, request->required.tolerance, error));
    SG_TRY(check_processor(scheme, orders.least, request->required.tolerance, error));
    SG_TRY(sg_scheme_lift(scheme, request->operators, error));
    relabel(scheme, &orders, observer);
    if (sg_required_order_check(&orders, scheme,
                                &(sg_required_order){.tolerance = request->required.tolerance},
                                error) != SG_OK) {
        return SG_FAIL(error, SG_NEGATIVE,
                       "the table has too few true digits for the lifted scheme to show its order; "
                       "run `splitgen refine` on it first");
    }
    return SG_OK;
}
