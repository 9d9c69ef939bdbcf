#include "jobs/processing.h"

#include "scheme/processor/find.h"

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

sg_status sg_scheme_add_processor(sg_scheme *scheme, const sg_gate *gate, sg_error *error) {
    scheme->table.structure.is_processed = true;
    sg_orders orders;
    SG_TRY(sg_gate_pass(&orders, scheme, gate, error));
    scheme->order = gate->order > 0 ? gate->order : orders.found[0].order;
    const sg_processor_wish wish = {sg_structure_measure(&scheme->table.structure),
                                    SG_PROCESSOR_STARTS};
    return sg_processor_find(scheme, &wish, error);
}

sg_status sg_scheme_refuse_bare_kernel(const sg_scheme *scheme, sg_error *error) {
    if (sg_scheme_is_bare_kernel(scheme)) {
        return SG_FAIL(error, SG_INVALID,
                       "the kernel has its effective order only with a processor; `splitgen refine "
                       "--processed --digits 40` adds one");
    }
    return SG_OK;
}
