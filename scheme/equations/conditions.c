#include "scheme/equations/conditions.h"

#include "algebra/independent.h"
#include "algebra/lyndon.h"
#include "algebra/strang_algebra.h"
#include "base/memory.h"
#include "scheme/sequence.h"

/* The composition ansatz is symmetric and so has no even degrees; other compositions do. */
static void composition_words(sg_words *words, const sg_problem *problem, int degree) {
    sg_words lyndon = {0};
    sg_lyndon_words(&lyndon, problem->operators, degree);
    fmpq_mat_t span;
    sg_strang_algebra_span(span, &lyndon, problem);
    const slong rank = fmpq_mat_rref(span, span);
    for (int column = 0; words->count < rank; column++) {
        if (!fmpq_is_zero(fmpq_mat_entry(span, words->count, column))) {
            sg_words_add(words, &lyndon.items[column]);
        }
    }
    fmpq_mat_clear(span);
    sg_words_clear(&lyndon);
}

/* Compositions and lifted schemes have the order of their outermost and innermost operators. */
static void shape_words(sg_words *words, const sg_shape *shape, int operators, int degree) {
    const bool has_core = shape->composition || shape->lifted;
    const sg_problem problem = {.operators = has_core ? 2 : operators,
                                .ansatz = shape->palindromic ? SG_PALINDROMIC : SG_GENERAL};
    if (shape->composition) {
        composition_words(words, &problem, degree);
    } else {
        sg_independent_words(words, NULL, &problem, degree);
    }
    for (int i = 0; has_core && i < words->count; i++) {
        for (char *letter = words->items[i].letters; *letter != '\0'; letter++) {
            *letter = (char)('A' + shape->sweep[*letter == 'A' ? 0 : operators - 1]);
        }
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

void sg_shape_conditions(sg_equations *equations, sg_owner subject, const sg_shape *shape,
                         int degree) {
    const bool is_even = degree % 2 == 0;
    if (shape->symmetric && is_even) {
        return;
    }
    sg_words words = {0};
    shape_words(&words, shape, equations->operators, degree);
    for (int i = 0; i < words.count; i++) {
        const sg_word *word = &words.items[i];
        if (!shape->conjugate || !is_even) {
            add_condition(equations, (sg_condition){subject, *word, false});
        }
        /* kappa is complex as soon as any row is. */
        const bool is_complex = subject == SG_OF_ESTIMATE ? shape->real_rows != SG_ALL_ROWS
                                                          : has_complex_row(word, shape->real_rows);
        if (is_complex && (!shape->conjugate || is_even)) {
            add_condition(equations, (sg_condition){subject, *word, true});
        }
    }
    sg_words_clear(&words);
}
