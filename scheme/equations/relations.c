#include "scheme/equations/relations.h"

#include "scheme/sequence.h"

#include <math.h>

static void add_row_sums(sg_relations *relations, const sg_table *table) {
    for (int part = 0; part < 2 * table->operators; part++) {
        sg_relation *sum = sg_relations_add(relations);
        fmpq_set_si(sum->constant, part % 2 == 0, 1);
        for (int stage = 0; stage < table->stages; stage++) {
            sg_relation_add_term(sum, 2 * table->operators * stage + part, 1);
        }
    }
}

static void add_bounds(sg_relations *relations, const sg_table *table, double bound,
                       double tolerance) {
    sg_number edge;
    sg_number_init(&edge);
    for (int part = 0; part < 2 * sg_table_entries(table); part++) {
        const double value = fmpq_get_d(sg_part(table->coefficients, part));
        if (fabs(fabs(value) - bound) <= fmax(tolerance, 1e-14 * bound)) {
            sg_number_set_double(&edge, copysign(bound, value), 0);
            sg_relations_add_value(relations, part, edge.re);
        }
    }
    sg_number_clear(&edge);
}

static sg_shape no_shape(sg_relations *relations, const sg_table *table) {
    const bool is_real = sg_table_is_real(table);
    for (int i = 0; is_real && i < sg_table_entries(table); i++) {
        sg_relations_add_value(relations, 2 * i + 1, NULL);
    }
    return (sg_shape){.sweep = {0, 1, 2, 3}, .real_rows = is_real ? SG_ALL_ROWS : 0};
}

sg_shape sg_table_relations(sg_relations *relations, const sg_table *table, double tolerance,
                            double bound, sg_kept_shape kept) {
    const sg_shape shape = kept == SG_NO_SHAPE ? no_shape(relations, table)
                           : kept == SG_WHOLE_SHAPE
                               ? sg_shape_find(relations, table, tolerance)
                               : sg_shape_find_freeing_parts(relations, table, tolerance);
    if (bound > 0) {
        add_bounds(relations, table, bound, tolerance);
    }
    add_row_sums(relations, table);
    return shape;
}
