#include "algebra/lie.h"

#include "algebra/lyndon.h"
#include "base/memory.h"

#include <string.h>

static int place_of(const char *letters, int length, int operators) {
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
            basis->terms[basis->starts[i] + k] = (sg_lie_term){
                place_of(sum.words.items[k].letters, length, operators), (int)sum.coefficients[k]};
        }
        sg_word_sum_clear(&sum);
    }
}

void sg_lie_basis_clear(sg_lie_basis *basis) {
    sg_words_clear(&basis->lyndon);
    sg_free(basis->terms);
    sg_free(basis->starts);
}

/* A bracket is its Lyndon word plus larger words, so this is a triangular solve. */
void sg_lie_expand(double *all, double *brackets, const sg_lie_basis *basis, const double *lyndon) {
    memset(all, 0, (size_t)basis->all_words * sizeof *all);
    for (int i = 0; i < basis->lyndon.count; i++) {
        const double weight = lyndon[i] - all[basis->terms[basis->starts[i]].word];
        for (int k = basis->starts[i]; weight != 0 && k < basis->starts[i + 1]; k++) {
            all[basis->terms[k].word] += weight * basis->terms[k].coefficient;
        }
        if (brackets) {
            brackets[i] = weight;
        }
    }
}

/* d degrees above E, S - exp(X) is F + (sum over k of X^k E X^(d-k)) / (d+1)!. X is the sum of the
 * operators, so its coefficient of a word is a sum of those of E over the word's factors. */
void sg_lie_next_term(double *values, const sg_words *longer, const sg_lie_basis *basis,
                      const double *leading) {
    double *all = SG_NEW(double, basis->all_words);
    sg_lie_expand(all, NULL, basis, leading);
    const int length = sg_word_length(&longer->items[0]);
    const int gap = length - basis->length;
    const double scale = (double)sg_factorial(basis->length) / (double)sg_factorial(length);
    for (int i = 0; i < longer->count; i++) {
        double carried = 0;
        for (int k = 0; k <= gap; k++) {
            carried += all[place_of(longer->items[i].letters + k, basis->length, basis->operators)];
        }
        values[i] = scale * values[i] - carried / (double)sg_factorial(gap + 1);
    }
    sg_free(all);
}
