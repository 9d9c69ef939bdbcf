#include "jobs/processing.h"

#include "scheme/analysis/rounding.h"
#include "scheme/processor/find.h"
#include "scheme/shape.h"
#include "scheme/whole.h"

#include <float.h>
#include <math.h>

bool sg_scheme_is_undeclared_kernel(const sg_scheme *scheme, const sg_gate *gate) {
    const sg_table *table = &scheme->table;
    const int stated = gate->order > 0 ? gate->order : scheme->order;
    if (table->structure.is_processed || scheme->pair_kind != SG_PAIR_NONE) {
        return false;
    }
    const int order =
        sg_table_order_up_to(table, stated > 0 ? stated : SG_MAX_ORDER, gate->tolerance).order;
    return order != stated && sg_table_order_as_kernel(table, order, gate->tolerance).order >=
                                  FLINT_MAX(stated, order + 1);
}

sg_status sg_kernel_check_order(int order, sg_error *error) {
    if (order > SG_MAX_EFFECTIVE_ORDER) {
        return SG_FAIL(error, SG_INVALID,
                       "a kernel without its processor is tested up to effective order %d; give a "
                       "lower --order",
                       SG_MAX_EFFECTIVE_ORDER);
    }
    return SG_OK;
}

sg_status sg_kernel_check_symmetry(const sg_table *kernel, const sg_order *found, double tolerance,
                                   sg_error *error) {
    tolerance = fmax(tolerance, sg_shape_tolerance(kernel, found->max_residual));
    if (!sg_shape_find(NULL, kernel, tolerance).symmetric) {
        return SG_FAIL(error, SG_INVALID,
                       "the table is not symmetric, so its effective order shows only with a "
                       "processor; give one in a scheme file, or if the kernel is a symmetric one "
                       "with its first flow moved to the end, write it that way");
    }
    return SG_OK;
}

/* The processor magnifies what a rounded kernel misses, beyond what rounding would explain. */
static void widen_gate(sg_gate *gate, const sg_scheme *scheme) {
    sg_table whole;
    sg_scheme_init_product(&whole, scheme);
    if (sg_table_order_up_to(&whole, scheme->order, gate->tolerance).order < scheme->order) {
        gate->order = scheme->order;
        gate->tolerance = 2 * sg_table_order_up_to(&whole, scheme->order, DBL_MAX).max_residual;
    }
    sg_table_clear(&whole);
}

sg_status sg_scheme_add_processor(sg_scheme *scheme, sg_gate *gate, sg_error *error) {
    scheme->table.structure.is_processed = true;
    SG_TRY(sg_kernel_check_order(gate->order > 0 ? gate->order : scheme->order, error));
    sg_orders orders;
    SG_TRY(sg_gate_pass(&orders, scheme, gate, error));
    SG_TRY(sg_kernel_check_symmetry(&scheme->table, &orders.found[0], gate->tolerance, error));
    scheme->order = gate->order > 0 ? gate->order : orders.found[0].order;
    const sg_processor_wish wish = {sg_structure_measure(&scheme->table.structure),
                                    SG_PROCESSOR_STARTS};
    SG_TRY(sg_processor_find(scheme, &wish, error));
    widen_gate(gate, scheme);
    return SG_OK;
}

sg_status sg_scheme_refuse_bare_kernel(const sg_scheme *scheme, sg_error *error) {
    if (sg_scheme_is_bare_kernel(scheme)) {
        return SG_FAIL(error, SG_INVALID,
                       "the kernel has its effective order only with a processor; `splitgen refine "
                       "%s --digits 40` adds one",
                       sg_structure_options_for(&scheme->table.structure, 0).text);
    }
    return SG_OK;
}
