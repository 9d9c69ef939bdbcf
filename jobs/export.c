#include "jobs/export.h"

#include "jobs/processing.h"
#include "jobs/refine.h"
#include "scheme/analysis/large_steps.h"
#include "scheme/analysis/rounding.h"
#include "scheme/whole.h"

#include <math.h>

/* Beyond those of a literal, so that sums of coefficients are still rounded correctly. */
enum { GUARD_DIGITS = 5 };

static const char WAY_OUT[] = "--as-is exports the table as it stands";

/* A table that misses its generalized order is put under the one that it has. */
static sg_order find_order(sg_table *table, const sg_table *product, double tolerance) {
    const int most = sg_max_order(table->operators);
    const sg_order found = sg_table_order_up_to(product, most, tolerance);
    if (found.order > 0 || !sg_kind_traits(table->structure.kind)->has_order_list) {
        return found;
    }
    sg_table_generalized_order(&table->structure, product, tolerance);
    return sg_table_order_up_to(table, most, tolerance);
}

/* Returns the largest residual. */
static double find_orders(sg_scheme *scheme, double tolerance) {
    sg_table product;
    sg_scheme_init_product(&product, scheme);
    const sg_order own = find_order(&scheme->table, &product, tolerance);
    sg_table_clear(&product);
    sg_order partner = {0};
    if (scheme->pair_kind != SG_PAIR_NONE) {
        partner = find_order(&scheme->pair, &scheme->pair, tolerance);
    }
    scheme->order = own.order;
    scheme->pair_order = partner.order;
    return fmax(own.max_residual, partner.max_residual);
}

static sg_export_facts find_facts(const sg_scheme *scheme, int claimed, double tolerance) {
    const int order = scheme->order;
    sg_table product;
    sg_scheme_init_product(&product, scheme);
    const sg_table general = sg_table_view(&product, SG_ANY_OPERATORS);
    const sg_table core = sg_table_view(&scheme->table, scheme->table.structure.kind);
    const sg_export_facts facts = {
        .general_order = sg_table_order_up_to(&general, order, tolerance).order,
        .core_order = sg_scheme_has_processor(scheme)
                          ? sg_table_order_up_to(&core, order, tolerance).order
                          : order,
        .needs_structure = sg_table_needs_structure(
            &product, claimed > 0 ? FLINT_MIN(claimed, order) : order, tolerance)};
    sg_table_clear(&product);
    return facts;
}

/* A table of order 2 can meet its conditions exactly, and still have too few digits for its double
 * roots. It has its order as it is, so a failure is no reason to refuse it. */
static void close_bands(sg_scheme *scheme, const sg_refinement *wanted, sg_precision precision,
                        sg_observer *observer) {
    const int digits = sg_table_digits(&scheme->table);
    sg_stability stability;
    sg_table_stability(&stability, &scheme->table);
    sg_error ignored;
    if (stability.root_count > 0 && digits > 0 && !sg_scheme_has_processor(scheme) &&
        pow(10, -digits) > sg_precision_residual(precision) &&
        sg_scheme_refine(scheme, wanted, NULL, &ignored) == SG_OK) {
        sg_observer_notice(observer,
                           "refined to %d digits for %s precision: with %d, narrow bands of step "
                           "sizes could be unstable; the stability limit is %.4g",
                           wanted->digits, sg_precision_names[precision], digits,
                           sg_table_stability_limit(&scheme->table));
    }
}

static sg_status prepare(sg_scheme *scheme, const sg_export_request *request, sg_observer *observer,
                         sg_error *error) {
    const sg_precision precision = request->options.precision;
    const bool as_is = request->as_is;
    sg_refinement wanted = {.digits = sg_precision_digits(precision) + GUARD_DIGITS,
                            .required = request->required};
    sg_orders orders;
    sg_status status = sg_required_order_check(&orders, scheme, &wanted.required, error);
    if (status != SG_OK && !as_is) {
        return SG_FAIL(error, status, "%s\n%s", error->message, WAY_OUT);
    }
    if (status != SG_OK) {
        sg_observer_warn(observer, "warning: %s", error->message);
    }

    const double residual = find_orders(scheme, wanted.required.tolerance);
    wanted.required.order = orders.least;
    if (residual <= sg_precision_residual(precision)) {
        if (!as_is) {
            close_bands(scheme, &wanted, precision, observer);
        }
        return SG_OK;
    }
    const char *name = sg_precision_names[precision];
    if (as_is) {
        sg_observer_warn(observer,
                         "warning: the order conditions hold only to %.1e, short of %s precision",
                         residual, name);
        return SG_OK;
    }
    status = sg_scheme_refine(scheme, &wanted, NULL, error);
    if (status != SG_OK) {
        return SG_FAIL(error, status,
                       "the order conditions hold only to %.1e, short of %s precision, and "
                       "refining failed: %s\n%s",
                       residual, name, error->message, WAY_OUT);
    }
    sg_observer_notice(observer,
                       "refined to %d digits for %s precision: the order conditions held to %.1e",
                       wanted.digits, name, residual);
    return SG_OK;
}

sg_status sg_export_scheme(sg_text *text, const sg_scheme *scheme, const sg_export_request *request,
                           sg_observer *observer, sg_error *error) {
    SG_TRY(sg_scheme_refuse_bare_core(scheme, error));
    sg_scheme exported;
    sg_scheme_init_copy(&exported, scheme);
    if (request->drops_pair) {
        sg_scheme_drop_pair(&exported);
    }
    sg_status status = sg_export_check(&exported, &request->options, error);
    if (status == SG_OK) {
        status = prepare(&exported, request, observer, error);
    }
    if (status == SG_OK) {
        const int claimed = request->required.order > 0 ? request->required.order : scheme->order;
        const sg_export_facts facts = find_facts(&exported, claimed, request->required.tolerance);
        status = sg_export(text, &exported, &facts, &request->options, error);
    }
    sg_scheme_clear(&exported);
    return status;
}
