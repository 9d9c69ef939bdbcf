#include "scheme/equations/equations.h"

#include "algebra/problem/independent.h"
#include "base/memory.h"
#include "scheme/sequence.h"

#include <math.h>

void sg_equations_clear(sg_equations *equations) {
    sg_numbers_free(equations->given, equations->count);
    sg_relations_clear(&equations->relations);
    sg_free(equations->conditions);
    *equations = (sg_equations){0};
}

/* Compositions and lifted schemes have the order of their outermost and innermost operators. */
static void choose_core_forms(sg_forms *chosen, const sg_shape *shape, const sg_problem *core,
                              int operators, int degree) {
    sg_forms forms = {0};
    sg_structure_forms(&forms, &core->structure, 2, degree);
    sg_independent_forms(chosen, NULL, &forms, core);
    for (int i = 0; i < chosen->count; i++) {
        for (char *letter = chosen->items[i].word.letters; *letter != '\0'; letter++) {
            *letter = (char)('A' + shape->sweep[*letter == 'A' ? 0 : operators - 1]);
        }
    }
    sg_forms_clear(&forms);
}

static void choose_forms(sg_forms *chosen, const sg_shape *shape, const sg_forms *forms,
                         int operators) {
    const bool has_core = shape->composition || shape->lifted;
    sg_problem problem = {.operators = has_core ? 2 : operators,
                          .ansatz = shape->composition   ? SG_COMPOSITION
                                    : shape->palindromic ? SG_PALINDROMIC
                                                         : SG_GENERAL};
    if (has_core && operators > 2) {
        choose_core_forms(chosen, shape, &problem, operators, sg_form_degree(forms->items));
    } else {
        problem.outer_b = shape->sweep[0] == 1;
        sg_independent_forms(chosen, NULL, forms, &problem);
    }
}

static bool has_complex_row(const sg_word *word, unsigned real_rows) {
    for (const char *letter = word->letters; *letter != '\0'; letter++) {
        if ((real_rows >> (*letter - 'A') & 1) == 0) {
            return true;
        }
    }
    return false;
}

void sg_equations_add_condition(sg_equations *equations, sg_condition condition) {
    equations->conditions =
        SG_RESIZE(sg_condition, equations->conditions, equations->condition_count + 1);
    equations->conditions[equations->condition_count++] = condition;
}

void sg_shape_conditions(sg_equations *equations, sg_owner owner, const sg_shape *shape,
                         const sg_forms *forms) {
    const bool is_even = forms->count > 0 && sg_form_degree(forms->items) % 2 == 0;
    if (forms->count == 0 || (shape->symmetric && is_even)) {
        return;
    }
    sg_forms chosen = {0};
    choose_forms(&chosen, shape, forms, equations->frames->operators);
    for (int i = 0; i < chosen.count; i++) {
        const sg_form *form = &chosen.items[i];
        if (!shape->conjugate || !is_even) {
            sg_equations_add_condition(equations, (sg_condition){.owner = owner, .form = *form});
        }
        /* kappa is complex as soon as any row is. */
        const bool is_complex = owner == SG_OF_ESTIMATE
                                    ? shape->real_rows != SG_ALL_ROWS
                                    : has_complex_row(&form->word, shape->real_rows);
        if (is_complex && (!shape->conjugate || is_even)) {
            sg_equations_add_condition(
                equations, (sg_condition){.owner = owner, .form = *form, .imaginary = true});
        }
    }
    sg_forms_clear(&chosen);
}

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
