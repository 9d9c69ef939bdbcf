#include "jobs/processing.h"

#include "scheme/analysis/rounding.h"
#include "scheme/processor/find.h"
#include "scheme/shape.h"
#include "scheme/whole.h"

#include <float.h>
#include <math.h>

bool sg_scheme_is_undeclared_core(const sg_scheme *scheme, const sg_required_order *required) {
    const sg_table *table = &scheme->table;
    const int stated = required->order > 0 ? required->order : scheme->order;
    if (table->structure.is_processed || scheme->pair_kind != SG_PAIR_NONE) {
        return false;
    }
    const int order =
        sg_table_order_up_to(table, stated > 0 ? stated : SG_MAX_ORDER, required->tolerance).order;
    return order != stated && sg_table_order_as_core(table, order, required->tolerance).order >=
                                  FLINT_MAX(stated, order + 1);
}

sg_status sg_core_check_order(int order, sg_error *error) {
    if (order > SG_MAX_EFFECTIVE_ORDER) {
        return SG_FAIL(error, SG_INVALID,
                       "a kernel without its processor is tested up to effective order %d; give a "
                       "lower --order",
                       SG_MAX_EFFECTIVE_ORDER);
    }
    return SG_OK;
}

sg_status sg_core_check_symmetry(const sg_table *core, const sg_order *found, double tolerance,
                                 sg_error *error) {
    tolerance = fmax(tolerance, sg_shape_tolerance(core, found->max_residual));
    if (!sg_shape_find(NULL, core, tolerance).symmetric) {
        return SG_FAIL(error, SG_INVALID,
                       "the table is not symmetric, so its effective order shows only with a "
                       "processor; give one in a scheme file, or if the kernel is a symmetric one "
                       "with its first flow moved to the end, write it that way");
    }
    return SG_OK;
}

/* The processor magnifies what a rounded core misses, beyond what rounding would explain. */
static void widen_tolerance(sg_required_order *required, const sg_scheme *scheme) {
    sg_table whole;
    sg_scheme_init_product(&whole, scheme);
    if (sg_table_order_up_to(&whole, scheme->order, required->tolerance).order < scheme->order) {
        required->order = scheme->order;
        required->tolerance = 2 * sg_table_order_up_to(&whole, scheme->order, DBL_MAX).max_residual;
    }
    sg_table_clear(&whole);
}

sg_status sg_scheme_add_processor(sg_scheme *scheme, sg_required_order *required, sg_error *error) {
    scheme->table.structure.is_processed = true;
    SG_TRY(sg_core_check_order(required->order > 0 ? required->order : scheme->order, error));
    sg_orders orders;
    SG_TRY(sg_required_order_check(&orders, scheme, required, error));
    SG_TRY(sg_core_check_symmetry(&scheme->table, &orders.found[0], required->tolerance, error));
    scheme->order = required->order > 0 ? required->order : orders.found[0].order;
    const sg_processor_request criteria = {sg_structure_measure(&scheme->table.structure),
                                           SG_PROCESSOR_STARTS};
    SG_TRY(sg_processor_find(scheme, &criteria, error));
    widen_tolerance(required, scheme);
    return SG_OK;
}

sg_status sg_scheme_refuse_bare_core(const sg_scheme *scheme, sg_error *error) {
    if (sg_scheme_is_bare_core(scheme)) {
        return SG_FAIL(error, SG_INVALID,
                       "the kernel has its effective order only with a processor; `splitgen refine "
                       "%s --digits 40` adds one",
                       sg_structure_options_for(&scheme->table.structure, 0).text);
    }
    return SG_OK;
}
