#include "algebra/words/lie.h"

#include "algebra/words/lyndon.h"
#include "base/memory.h"

#include <string.h>

int sg_lie_place(const char *letters, int length, int operators) {
    int place = 0;
    for (int i = 0; i < length; i++) {
        place = place * operators + (letters[i] - 'A');
    }
    return place;
}

int sg_lie_word_count(int operators, int length) {
    int count = 1;
    for (int i = 0; i < length; i++) {
        count *= operators;
    }
    return count;
}

void sg_lie_basis_init(sg_lie_basis *basis, int operators, int length) {
    *basis = (sg_lie_basis){.operators = operators,
                            .length = length,
                            .all_words = sg_lie_word_count(operators, length)};
    sg_lyndon_words(&basis->lyndon, operators, length);
    basis->starts = SG_NEW(int, basis->lyndon.count + 1);
    for (int i = 0; i < basis->lyndon.count; i++) {
        sg_word_sum sum;
        sg_word_sum_init_bracket(&sum, &basis->lyndon.items[i]);
        basis->starts[i + 1] = basis->starts[i] + sum.words.count;
        basis->terms = SG_RESIZE(sg_lie_term, basis->terms, basis->starts[i + 1]);
        for (int k = 0; k < sum.words.count; k++) {
            basis->terms[basis->starts[i] + k] =
                (sg_lie_term){sg_lie_place(sum.words.items[k].letters, length, operators),
                              (int)sum.coefficients[k]};
        }
        sg_word_sum_clear(&sum);
    }
}

void sg_lie_basis_clear(sg_lie_basis *basis) {
    sg_words_clear(&basis->lyndon);
    sg_free(basis->terms);
    sg_free(basis->starts);
}

void sg_lie_add_bracket(double *all, const sg_lie_basis *basis, int bracket, double weight) {
    for (int k = basis->starts[bracket]; weight != 0 && k < basis->starts[bracket + 1]; k++) {
        all[basis->terms[k].word] += weight * basis->terms[k].coefficient;
    }
}

static void apply_form(fmpq_mat_t values, int column, const sg_lie_basis *basis,
                       const sg_form *form) {
    const int kicks = sg_word_count(&form->word, 'B');
    long *weights = SG_NEW(long, basis->all_words);
    for (int k = 0; k < form->count; k++) {
        const sg_form_term term = sg_form_term_at(form, k);
        if (!sg_term_has_gradient(form, &term)) {
            weights[sg_lie_place(term.word.letters, basis->length, basis->operators)] = term.weight;
        }
    }
    for (int i = 0; i < basis->lyndon.count; i++) {
        long value = 0;
        if (sg_word_count(&basis->lyndon.items[i], 'B') == kicks) {
            for (int k = basis->starts[i]; k < basis->starts[i + 1]; k++) {
                value += weights[basis->terms[k].word] * basis->terms[k].coefficient;
            }
        }
        fmpq_set_si(fmpq_mat_entry(values, i, column), value, (ulong)form->divisor);
    }
    sg_free(weights);
}

void sg_lie_init_values(fmpq_mat_t values, const sg_lie_basis *basis, const sg_forms *forms) {
    fmpq_mat_init(values, basis->lyndon.count, forms->count);
    for (int column = 0; column < forms->count; column++) {
        apply_form(values, column, basis, &forms->items[column]);
    }
}

/* A bracket is its Lyndon word plus larger words, so this is a triangular solve. */
void sg_lie_expand(double *all, double *brackets, const sg_lie_basis *basis, const double *lyndon) {
    memset(all, 0, (size_t)basis->all_words * sizeof *all);
    for (int i = 0; i < basis->lyndon.count; i++) {
        const double weight = lyndon[i] - all[basis->terms[basis->starts[i]].word];
        sg_lie_add_bracket(all, basis, i, weight);
        if (brackets) {
            brackets[i] = weight;
        }
    }
}
