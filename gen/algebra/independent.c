#include "gen/algebra/independent.h"

#include "gen/algebra/lyndon.h"
#include "gen/algebra/strang_algebra.h"

/* Backwards, with the operators in reverse order. */
static sg_word mirrored(const sg_word *word, int operators) {
    sg_word mirror = sg_word_reversed(word);
    for (char *letter = mirror.letters; *letter != '\0'; letter++) {
        *letter = (char)('A' + operators - 1 - (*letter - 'A'));
    }
    return mirror;
}

/* A palindromic scheme equals its mirror image; each bracket plus its image spans such elements. */
static void palindromic_span(fmpq_mat_t span, const sg_words *words, const sg_problem *problem) {
    fmpq_mat_init(span, words->count, words->count);
    for (int row = 0; row < words->count; row++) {
        sg_word_sum bracket;
        sg_word_sum_init_bracket(&bracket, &words->items[row]);
        for (int term = 0; term < bracket.words.count; term++) {
            const sg_word *word = &bracket.words.items[term];
            const sg_word images[] = {*word, mirrored(word, problem->operators)};
            for (int i = 0; i < 2; i++) {
                const int column = sg_words_find(words, &images[i]);
                if (column >= 0) {
                    fmpq *entry = fmpq_mat_entry(span, row, column);
                    fmpq_add_si(entry, entry, bracket.coefficients[term]);
                }
            }
        }
        sg_word_sum_clear(&bracket);
    }
}

/* NULL where the ansatz allows every Lie element. */
static void (*const spans[])(fmpq_mat_t, const sg_words *,
                             const sg_problem *) = {[SG_GENERAL] = NULL,
                                                    [SG_SYMMETRIC] = NULL,
                                                    [SG_PALINDROMIC] = palindromic_span,
                                                    [SG_COMPOSITION] = sg_strang_algebra_span};

static void keep_pivots(sg_words *words, sg_matrix *completion, const sg_words *lyndon,
                        const sg_problem *problem) {
    fmpq_mat_t span;
    spans[problem->ansatz](span, lyndon, problem);
    const int rank = (int)fmpq_mat_rref(span, span);
    sg_matrix_init(completion, lyndon->count, rank);
    for (int row = 0, pivot = 0; row < rank; row++) {
        while (fmpq_is_zero(fmpq_mat_entry(span, row, pivot))) {
            pivot++;
        }
        sg_words_add(words, &lyndon->items[pivot]);
        for (int word = pivot; word < lyndon->count; word++) {
            sg_matrix_row(completion, word)[row] = fmpq_get_d(fmpq_mat_entry(span, row, word));
        }
    }
    fmpq_mat_clear(span);
}

void sg_independent_words(sg_words *words, sg_matrix *completion, const sg_problem *problem,
                          int length) {
    sg_words lyndon = {0};
    sg_lyndon_words(&lyndon, problem->operators, length);
    sg_matrix matrix;
    if (sg_problem_is_symmetric(problem) && length % 2 == 0) {
        sg_matrix_init(&matrix, lyndon.count, 0);
    } else if (spans[problem->ansatz] != NULL) {
        keep_pivots(words, &matrix, &lyndon, problem);
    } else {
        sg_words_extend(words, &lyndon);
        sg_matrix_init_identity(&matrix, lyndon.count);
    }
    if (completion != NULL) {
        *completion = matrix;
    } else {
        sg_matrix_clear(&matrix);
    }
    sg_words_clear(&lyndon);
}
