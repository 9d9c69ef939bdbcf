#include "scheme/equations/processed.h"

#include "algebra/problem/independent.h"
#include "scheme/equations/equations.h"
#include "scheme/whole.h"

/* Moves the relations from number `first` on to where a part stands in the whole product. */
static void move_into_whole(sg_relations *relations, int first, const sg_scheme *scheme,
                            sg_whole_part part) {
    for (int i = first; i < relations->count; i++) {
        for (int k = 0; k < relations->items[i].count; k++) {
            int *moved = &relations->items[i].terms[k].part;
            *moved = *moved % 2 + 2 * sg_whole_entry(sg_table_frame(&scheme->table),
                                                     sg_table_frame(&scheme->processor), part,
                                                     *moved / 2);
        }
    }
}

/* The inverse is the processor negated, and entries that belong to no part are zero. */
static void add_inverse(sg_equations *equations, const sg_scheme *scheme) {
    sg_relations *relations = &equations->relations;
    const sg_frame core = sg_table_frame(&scheme->table);
    const sg_frame processor = sg_table_frame(&scheme->processor);
    bool is_used[SG_MAX_COEFFICIENTS] = {false};
    for (int i = 0; i < sg_frame_entries(core); i++) {
        is_used[sg_whole_entry(core, processor, SG_IN_CORE, i)] = true;
    }
    for (int i = 0; i < sg_frame_entries(processor); i++) {
        const int done = sg_whole_entry(core, processor, SG_IN_PROCESSOR, i);
        const int undone = sg_whole_entry(core, processor, SG_IN_INVERSE, i);
        is_used[done] = is_used[undone] = true;
        sg_relations_add_equality(relations, 2 * undone, 2 * done, -1);
        sg_relations_add_equality(relations, 2 * undone + 1, 2 * done + 1, -1);
    }
    for (int part = 0; part < 2 * equations->count; part++) {
        if (!is_used[part / 2]) {
            sg_relations_add_value(relations, part, NULL);
        }
    }
}

static void add_conditions(sg_equations *equations, const sg_structure *structure, int degree,
                           const sg_shape *core, const sg_shape *processor) {
    const sg_shape both = sg_shape_meet(core, processor);
    sg_forms forms = {0};
    if (core->symmetric) {
        const sg_problem problem = {.operators = 2,
                                    .ansatz = core->composition ? SG_COMPOSITION : SG_SYMMETRIC,
                                    .outer_b = core->sweep[0] == 1,
                                    .structure = *structure};
        sg_independent_whole_forms(&forms, degree, &problem, both.composition);
    } else {
        sg_structure_forms(&forms, structure, 2, degree);
    }
    sg_shape_conditions(equations, SG_OF_SCHEME, &(sg_shape){.real_rows = both.real_rows}, &forms);
    sg_forms_clear(&forms);
}

sg_shape sg_processed_equations_init(sg_equations *equations, const sg_scheme *scheme,
                                     const sg_setup *setup) {
    sg_table whole;
    sg_scheme_init_product(&whole, scheme);
    const int count = sg_table_entries(&whole);
    *equations = (sg_equations){.frames = {sg_table_frame(&whole)},
                                .coefficients = count,
                                .count = count,
                                .given = whole.coefficients};
    sg_relations *relations = &equations->relations;
    const double tolerance = setup->tolerances[SG_OF_SCHEME];
    const sg_shape core =
        sg_table_relations(relations, &scheme->table, tolerance, setup->bound, setup->kept);
    move_into_whole(relations, 0, scheme, SG_IN_CORE);
    const int first = relations->count;
    const sg_shape processor = sg_shape_find(relations, &scheme->processor, tolerance);
    move_into_whole(relations, first, scheme, SG_IN_PROCESSOR);
    add_inverse(equations, scheme);
    for (int degree = 2; degree <= setup->orders[SG_OF_SCHEME]; degree++) {
        add_conditions(equations, &whole.structure, degree, &core, &processor);
    }
    return core;
}
