#include "scheme/equations/conditions.h"

#include "algebra/problem/independent.h"
#include "base/memory.h"
#include "scheme/sequence.h"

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

static void add_condition(sg_equations *equations, sg_condition condition) {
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
            add_condition(equations, (sg_condition){owner, *form, false});
        }
        /* kappa is complex as soon as any row is. */
        const bool is_complex = owner == SG_OF_ESTIMATE
                                    ? shape->real_rows != SG_ALL_ROWS
                                    : has_complex_row(&form->word, shape->real_rows);
        if (is_complex && (!shape->conjugate || is_even)) {
            add_condition(equations, (sg_condition){owner, *form, true});
        }
    }
    sg_forms_clear(&chosen);
}
