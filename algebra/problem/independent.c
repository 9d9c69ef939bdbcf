#include "algebra/problem/independent.h"

#include "algebra/problem/strang_algebra.h"
#include "algebra/structure/subspace.h"
#include "algebra/words/lyndon.h"
#include "base/echelon.h"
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

/* Clears `column` in all rows but one. Each row is kept in integers without a common factor. */
static void exchange_pivot(fmpz_mat_t span, int rank, int row, int column) {
    const fmpz *kept = fmpz_mat_entry(span, row, 0);
    fmpz_t factor;
    fmpz_init(factor);
    for (int i = 0; i < rank; i++) {
        fmpz *entries = fmpz_mat_entry(span, i, 0);
        if (i != row && !fmpz_is_zero(entries + column)) {
            fmpz_set(factor, entries + column);
            for (int j = 0; j < span->c; j++) {
                fmpz_mul(entries + j, entries + j, kept + column);
                fmpz_submul(entries + j, factor, kept + j);
            }
            _fmpz_vec_content(factor, entries, span->c);
            _fmpz_vec_scalar_divexact_fmpz(entries, entries, span->c, factor);
        }
    }
    fmpz_clear(factor);
}

/* The first independent forms can be nearly dependent, which costs digits. Each exchange at an
 * entry above twice its row's pivot at least doubles the determinant of the chosen forms, so this
 * ends. */
static void improve_pivots(int *pivots, fmpq_mat_t span, int rank) {
    fmpz_mat_t whole;
    fmpz_mat_init(whole, span->r, span->c);
    fmpq_mat_get_fmpz_mat_rowwise(whole, NULL, span);
    for (bool is_changed = true; is_changed;) {
        is_changed = false;
        for (int row = 0; row < rank; row++) {
            for (int column = 0; column < span->c; column++) {
                if (fmpz_cmp2abs(fmpz_mat_entry(whole, row, column),
                                 fmpz_mat_entry(whole, row, pivots[row])) > 0) {
                    exchange_pivot(whole, rank, row, column);
                    pivots[row] = column;
                    is_changed = true;
                }
            }
        }
    }
    for (int row = 0; row < rank; row++) {
        for (int column = 0; column < span->c; column++) {
            fmpq_set_fmpz_frac(fmpq_mat_entry(span, row, column),
                               fmpz_mat_entry(whole, row, column),
                               fmpz_mat_entry(whole, row, pivots[row]));
        }
    }
    fmpz_mat_clear(whole);
}

/* A row for each element that spans what the ansatz allows, and a column for each form. */
static void init_span(fmpq_mat_t span, const sg_forms *forms, const sg_problem *problem) {
    sg_words words = {0};
    for (int i = 0; i < forms->count; i++) {
        for (int k = 0; k < forms->items[i].count; k++) {
            const sg_form_term term = sg_form_term_at(&forms->items[i], k);
            sg_words_add(&words, &term.word);
        }
    }
    fmpq_mat_t of_words;
    spans[problem->ansatz](of_words, &words, problem);
    fmpq_mat_init(span, of_words->r, forms->count);
    fmpq_t share;
    fmpq_init(share);
    for (int i = 0, word = 0; i < forms->count; i++) {
        const sg_form *form = &forms->items[i];
        for (int k = 0; k < form->count; k++, word++) {
            fmpq_set_si(share, sg_form_term_at(form, k).weight, (ulong)form->divisor);
            for (int row = 0; row < span->r; row++) {
                fmpq_addmul(fmpq_mat_entry(span, row, i), share,
                            fmpq_mat_entry(of_words, row, word));
            }
        }
    }
    fmpq_clear(share);
    fmpq_mat_clear(of_words);
    sg_words_clear(&words);
}

static void keep_pivots(sg_forms *chosen, sg_matrix *completion, const sg_forms *forms,
                        const sg_problem *problem) {
    fmpq_mat_t span;
    init_span(span, forms, problem);
    int *pivots = SG_NEW(int, forms->count);
    const int rank = sg_exact_pivots(pivots, span);
    if (problem->ansatz == SG_COMPOSITION) {
        improve_pivots(pivots, span, rank);
    }
    sg_matrix_init(completion, forms->count, rank);
    for (int row = 0; row < rank; row++) {
        int place = 0;
        for (int other = 0; other < rank; other++) {
            place += pivots[other] < pivots[row];
        }
        for (int form = 0; form < forms->count; form++) {
            sg_matrix_row(completion, form)[place] = fmpq_get_d(fmpq_mat_entry(span, row, form));
        }
    }
    for (int form = 0; form < forms->count; form++) {
        for (int row = 0; row < rank; row++) {
            if (pivots[row] == form) {
                sg_forms_add(chosen, &forms->items[form]);
            }
        }
    }
    sg_free(pivots);
    fmpq_mat_clear(span);
}

void sg_independent_forms(sg_forms *chosen, sg_matrix *completion, const sg_forms *forms,
                          const sg_problem *problem) {
    sg_matrix matrix;
    if (spans[problem->ansatz] != NULL && forms->count > 0) {
        keep_pivots(chosen, &matrix, forms, problem);
    } else {
        sg_forms_extend(chosen, forms);
        sg_matrix_init_identity(&matrix, completion != NULL ? forms->count : 0);
    }
    if (completion != NULL) {
        *completion = matrix;
    } else {
        sg_matrix_clear(&matrix);
    }
}

/* Zassenhaus: the rows of (S S; R 0) in echelon form span the sum on the left and, where that is
 * zero, the intersection on the right. S is empty unless the kernel is a composition. */
static void init_both_spans(fmpq_mat_t both, const sg_subspace *removable,
                            const sg_problem *kernel) {
    const int count = removable->forms.count;
    fmpq_mat_t strang;
    if (kernel->ansatz == SG_COMPOSITION) {
        init_span(strang, &removable->forms, kernel);
    } else {
        fmpq_mat_init(strang, 0, count);
    }
    fmpq_mat_init(both, strang->r + removable->rank, 2 * count);
    for (int j = 0; j < count; j++) {
        for (int i = 0; i < strang->r; i++) {
            fmpq_set(fmpq_mat_entry(both, i, j), fmpq_mat_entry(strang, i, j));
            fmpq_set(fmpq_mat_entry(both, i, count + j), fmpq_mat_entry(strang, i, j));
        }
        for (int i = 0; i < removable->rank; i++) {
            fmpq_set(fmpq_mat_entry(both, strang->r + i, j),
                     fmpq_mat_entry(removable->values, i, j));
        }
    }
    fmpq_mat_clear(strang);
}

void sg_independent_whole_forms(sg_forms *chosen, int degree, const sg_problem *kernel,
                                bool is_composition) {
    const bool is_even = degree % 2 == 0;
    sg_problem allowed = *kernel;
    /* That only Strang's own terms need removing is known through this order. */
    if (!is_composition && (is_even || degree > SG_MAX_EFFECTIVE_ORDER)) {
        allowed.ansatz = SG_SYMMETRIC;
    }
    sg_subspace removable;
    sg_subspace_init_removable(&removable, &kernel->structure, degree);
    const int count = removable.forms.count;
    if (!is_even && (is_composition || allowed.ansatz == SG_SYMMETRIC)) {
        sg_independent_forms(chosen, NULL, &removable.forms, &allowed);
    } else {
        fmpq_mat_t both;
        init_both_spans(both, &removable, &allowed);
        int *pivots = SG_NEW(int, 2 * count);
        const int rank = sg_exact_pivots(pivots, both);
        for (int i = 0; i < rank; i++) {
            if ((pivots[i] >= count) == is_composition) {
                sg_forms_add(chosen, &removable.forms.items[pivots[i] % count]);
            }
        }
        sg_free(pivots);
        fmpq_mat_clear(both);
    }
    sg_subspace_clear(&removable);
}
