#include "algebra/structure/subspace.h"

#include "algebra/words/lie.h"
#include "base/echelon.h"
#include "base/memory.h"

static long coefficient_in(const long *generator, int length, const sg_word *word) {
    if (sg_word_length(word) == length) {
        return generator[sg_lie_place(word->letters, length, 2)];
    }
    return generator[sg_lie_place(word->letters, length, 2)] -
           generator[sg_lie_place(word->letters + 1, length, 2)];
}

/* At a generator as long as the form, or at its commutator with A + B if it is shorter. */
static void evaluate(fmpq_t value, const sg_form *form, const long *generator, int length) {
    long sum = 0;
    for (int k = 0; k < form->count; k++) {
        const sg_form_term term = sg_form_term_at(form, k);
        if (!sg_term_has_gradient(form, &term)) {
            sum += term.weight * coefficient_in(generator, length, &term.word);
        }
    }
    fmpq_set_si(value, sum, (ulong)form->divisor);
}

/* A row for each standard bracket: the forms' values, and then its own place. */
static void init_brackets(fmpq_mat_t matrix, const sg_forms *forms, const sg_lie_basis *basis) {
    const int brackets = basis->lyndon.count;
    fmpq_mat_init(matrix, brackets, forms->count + brackets);
    for (int i = 0; i < brackets; i++) {
        long *generator = SG_NEW(long, basis->all_words);
        for (int k = basis->starts[i]; k < basis->starts[i + 1]; k++) {
            generator[basis->terms[k].word] += basis->terms[k].coefficient;
        }
        for (int j = 0; j < forms->count; j++) {
            evaluate(fmpq_mat_entry(matrix, i, j), &forms->items[j], generator, basis->length);
        }
        fmpq_set_si(fmpq_mat_entry(matrix, i, forms->count + i), 1, 1);
        sg_free(generator);
    }
}

static void multiply_out(fmpq *words, const fmpq *brackets, const sg_lie_basis *basis,
                         long divisor) {
    fmpq_t share;
    fmpq_init(share);
    for (int i = 0; i < basis->lyndon.count; i++) {
        for (int k = basis->starts[i]; k < basis->starts[i + 1] && !fmpq_is_zero(brackets + i);
             k++) {
            fmpq_set_si(share, basis->terms[k].coefficient, (ulong)divisor);
            fmpq_addmul(words + basis->terms[k].word, share, brackets + i);
        }
    }
    fmpq_clear(share);
}

static void span_init(sg_subspace *span, const sg_structure *structure, int degree, int length) {
    *span = (sg_subspace){0};
    sg_structure_forms(&span->forms, structure, 2, degree);
    const int count = span->forms.count;
    sg_lie_basis basis;
    sg_lie_basis_init(&basis, 2, length);
    fmpq_mat_t matrix;
    init_brackets(matrix, &span->forms, &basis);
    span->pivots = SG_NEW(int, basis.lyndon.count);
    span->rank = sg_exact_pivots(span->pivots, matrix);
    while (span->rank > 0 && span->pivots[span->rank - 1] >= count) {
        span->rank--;
    }
    fmpq_mat_init(span->values, span->rank, count);
    fmpq_mat_init(span->words, span->rank, basis.all_words);
    for (int i = 0; i < span->rank; i++) {
        for (int j = 0; j < count; j++) {
            fmpq_swap(fmpq_mat_entry(span->values, i, j), fmpq_mat_entry(matrix, i, j));
        }
        multiply_out(fmpq_mat_entry(span->words, i, 0), fmpq_mat_entry(matrix, i, count), &basis,
                     sg_factorial(degree));
    }
    fmpq_mat_clear(matrix);
    sg_lie_basis_clear(&basis);
}

void sg_subspace_init_all(sg_subspace *span, const sg_structure *structure, int degree) {
    span_init(span, structure, degree, degree);
}

void sg_subspace_init_removable(sg_subspace *span, const sg_structure *structure, int degree) {
    span_init(span, structure, degree, degree - 1);
}

void sg_subspace_clear(sg_subspace *span) {
    sg_forms_clear(&span->forms);
    sg_free(span->pivots);
    fmpq_mat_clear(span->values);
    fmpq_mat_clear(span->words);
}
