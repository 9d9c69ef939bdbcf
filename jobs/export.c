#include "jobs/export.h"

#include "jobs/order_gate.h"
#include "jobs/refine.h"

#include <math.h>

/* Beyond those of a literal, so that sums of coefficients are still rounded correctly. */
enum { GUARD_DIGITS = 5 };

static const char WAY_OUT[] = "--as-is exports the table as it stands";

/* Returns the largest residual. */
static double find_orders(sg_scheme *scheme, double tolerance) {
    const int most = sg_max_order(scheme->table.operators);
    const sg_order own = sg_table_order_up_to(&scheme->table, most, tolerance);
    sg_order partner = {0};
    if (scheme->pair_kind != SG_PAIR_NONE) {
        partner = sg_table_order_up_to(&scheme->pair, most, tolerance);
    }
    scheme->order = own.order;
    scheme->pair_order = partner.order;
    return fmax(own.max_residual, partner.max_residual);
}

sg_status cli_export_prepare(sg_scheme *scheme, sg_precision precision,
                             const cli_arguments *arguments, sg_error *error) {
    const bool as_is = cli_has(arguments, "as-is");
    cli_refinement wanted = {.digits = sg_precision_digits(precision) + GUARD_DIGITS};
    SG_TRY(cli_gate_read(&wanted.order, &wanted.tolerance, arguments, error));
    cli_orders orders;
    sg_status status = cli_gate_pass(&orders, scheme, wanted.order, wanted.tolerance, error);
    if (status != SG_OK && !as_is) {
        return SG_FAIL(error, status, "%s\n%s", error->message, WAY_OUT);
    }
    if (status != SG_OK) {
        fprintf(stderr, "warning: %s\n", error->message);
    }

    const double residual = find_orders(scheme, wanted.tolerance);
    if (residual <= sg_precision_residual(precision)) {
        return SG_OK;
    }
    const char *name = sg_precision_names[precision];
    if (as_is) {
        fprintf(stderr, "warning: the order conditions hold only to %.1e, short of %s precision\n",
                residual, name);
        return SG_OK;
    }
    wanted.order = orders.least;
    status = cli_scheme_refine(scheme, &wanted, error);
    if (status != SG_OK) {
        return SG_FAIL(error, status,
                       "the order conditions hold only to %.1e, short of %s precision, and "
                       "refining failed: %s\n%s",
                       residual, name, error->message, WAY_OUT);
    }
    fprintf(stderr, "refined to %d digits for %s precision: the order conditions held to %.1e\n",
            wanted.digits, name, residual);
    return SG_OK;
}
