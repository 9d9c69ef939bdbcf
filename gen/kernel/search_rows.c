#include "gen/kernel/search_rows.h"

#include "algebra/independent.h"
#include "algebra/lyndon.h"

static void add_next_term(sg_words *rows, const sg_problem *problem) {
    sg_lyndon_words(rows, problem->operators,
                    problem->order + (sg_problem_is_symmetric(problem) ? 3 : 2));
}

int sg_next_term_rows(const sg_problem *problem) {
    sg_words words = {0};
    add_next_term(&words, problem);
    const int count = words.count;
    sg_words_clear(&words);
    return count;
}

void sg_search_rows(sg_words *rows, sg_matrix *completion, const sg_system *system,
                    bool with_next_term) {
    const sg_problem *problem = &system->problem;
    sg_words_extend(rows, &system->conditions);
    /* A composition needs only 8 of 56 leading words at order 8, and 18 of 186 at order 10. */
    if (problem->ansatz == SG_COMPOSITION && !with_next_term) {
        sg_independent_words(rows, completion, problem, problem->order + 1);
        return;
    }
    sg_words_extend(rows, &system->leading);
    if (with_next_term) {
        add_next_term(rows, problem);
    }
    if (completion != NULL) {
        sg_matrix_init_identity(completion, rows->count - system->conditions.count);
    }
}
