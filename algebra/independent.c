#include "algebra/independent.h"

#include "algebra/lyndon.h"
#include "algebra/strang_algebra.h"
#include "base/memory.h"

/* A palindromic scheme equals its mirror image; each bracket plus its image spans such elements. */
static void palindromic_span(fmpq_mat_t span, const sg_words *words, const sg_problem *problem) {
    fmpq_mat_init(span, words->count, words->count);
    for (int row = 0; row < words->count; row++) {
        sg_word_sum bracket;
        sg_word_sum_init_bracket(&bracket, &words->items[row]);
        for (int term = 0; term < bracket.words.count; term++) {
            const sg_word *word = &bracket.words.items[term];
            const sg_word images[] = {*word, sg_word_mirrored(word, problem->operators)};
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

/* Makes `column` the pivot of `row`. */
static void exchange_pivot(fmpq_mat_t span, int rank, int row, int column) {
    fmpq_t factor;
    fmpq_init(factor);
    fmpq_inv(factor, fmpq_mat_entry(span, row, column));
    for (int j = 0; j < span->c; j++) {
        fmpq_mul(fmpq_mat_entry(span, row, j), fmpq_mat_entry(span, row, j), factor);
    }
    for (int i = 0; i < rank; i++) {
        fmpq_set(factor, fmpq_mat_entry(span, i, column));
        for (int j = 0; i != row && !fmpq_is_zero(factor) && j < span->c; j++) {
            fmpq_submul(fmpq_mat_entry(span, i, j), factor, fmpq_mat_entry(span, row, j));
        }
    }
    fmpq_clear(factor);
}

/* The first independent words can be nearly dependent, which costs digits. Each exchange at an
 * entry above 2 at least doubles the determinant of the chosen words, so this ends. */
static void improve_pivots(int *pivots, fmpq_mat_t span, int rank) {
    for (bool is_changed = true; is_changed;) {
        is_changed = false;
        for (int row = 0; row < rank; row++) {
            for (int column = 0; column < span->c; column++) {
                const fmpq *entry = fmpq_mat_entry(span, row, column);
                if (fmpz_cmp2abs(fmpq_numref(entry), fmpq_denref(entry)) > 0) {
                    exchange_pivot(span, rank, row, column);
                    pivots[row] = column;
                    is_changed = true;
                }
            }
        }
    }
}

static void keep_pivots(sg_words *words, sg_matrix *completion, const sg_words *lyndon,
                        const sg_problem *problem) {
    fmpq_mat_t span;
    spans[problem->ansatz](span, lyndon, problem);
    const int rank = (int)fmpq_mat_rref(span, span);
    int *pivots = SG_NEW(int, rank);
    for (int row = 0; row < rank; row++) {
        while (fmpq_is_zero(fmpq_mat_entry(span, row, pivots[row]))) {
            pivots[row]++;
        }
    }
    if (problem->ansatz == SG_COMPOSITION) {
        improve_pivots(pivots, span, rank);
    }
    sg_matrix_init(completion, lyndon->count, rank);
    for (int row = 0; row < rank; row++) {
        int place = 0;
        for (int other = 0; other < rank; other++) {
            place += pivots[other] < pivots[row];
        }
        for (int word = 0; word < lyndon->count; word++) {
            sg_matrix_row(completion, word)[place] = fmpq_get_d(fmpq_mat_entry(span, row, word));
        }
    }
    for (int word = 0; word < lyndon->count; word++) {
        for (int row = 0; row < rank; row++) {
            if (pivots[row] == word) {
                sg_words_add(words, &lyndon->items[word]);
            }
        }
    }
    sg_free(pivots);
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
