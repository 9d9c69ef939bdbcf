#include "gen/kernel/search_rows.h"

#include "algebra/problem/independent.h"

static void add_next_term(sg_forms *rows, const sg_problem *problem,
                          const sg_structure *structure) {
    sg_error_forms(rows, structure, problem->operators, problem->order,
                   sg_problem_is_symmetric(problem) ? 3 : 2);
}

int sg_next_term_rows(const sg_problem *problem) {
    /* Trees take long to spell, and have about as many words as there are Lyndon words. */
    const sg_structure general = {0};
    sg_forms forms = {0};
    add_next_term(&forms, problem,
                  sg_kind_traits(problem->structure.kind)->has_trees ? &general
                                                                     : &problem->structure);
    const int count = forms.count;
    sg_forms_clear(&forms);
    return count;
}

void sg_search_rows(sg_forms *rows, sg_matrix *completion, const sg_system *system,
                    bool with_next_term) {
    const sg_problem *problem = &system->problem;
    sg_forms_extend(rows, &system->conditions);
    /* A composition needs only 8 of 56 leading words at order 8, and 18 of 186 at order 10. */
    const bool has_one_degree =
        sg_forms_of_one_degree(&system->leading, 0).count == system->leading.count;
    if (problem->ansatz == SG_COMPOSITION && !with_next_term && has_one_degree) {
        sg_independent_forms(rows, completion, &system->leading, problem);
        return;
    }
    sg_forms_extend(rows, &system->leading);
    if (with_next_term) {
        add_next_term(rows, problem, &problem->structure);
    }
    if (completion != NULL) {
        sg_matrix_init_identity(completion, rows->count - system->conditions.count);
    }
}
