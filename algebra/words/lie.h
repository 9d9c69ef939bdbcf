/* Lie elements of one degree. Their coefficients of the Lyndon words fix those of all words. */
#ifndef SG_ALGEBRA_WORDS_LIE_H
#define SG_ALGEBRA_WORDS_LIE_H

#include "algebra/words/form.h"
#include "base/flint.h"

typedef struct {
    int word; /* its place among all words: the letters as digits, the leftmost highest */
    int coefficient;
} sg_lie_term;

typedef struct {
    int operators;
    int length;
    int all_words; /* operators^length */
    sg_words lyndon;
    sg_lie_term *terms; /* the standard brackets, multiplied out, one after another */
    int *starts;        /* of each bracket in `terms`, and the end of the last */
} sg_lie_basis;

void sg_lie_basis_init(sg_lie_basis *basis, int operators, int length);
void sg_lie_basis_clear(sg_lie_basis *basis);

int sg_lie_word_count(int operators, int length);

/* From the coefficients of the Lyndon words to those of all words and, unless `brackets` is NULL,
 * of the standard brackets. */
void sg_lie_expand(double *all, double *brackets, const sg_lie_basis *basis, const double *lyndon);

/* Of the first `length` letters, among all words of that length. */
int sg_lie_place(const char *letters, int length, int operators);

/* Adds a multiple of a standard bracket to the coefficients of all words. */
void sg_lie_add_bracket(double *all, const sg_lie_basis *basis, int bracket, double weight);

/* Initializes the matrix of the forms' values, with a row for each standard bracket. */
void sg_lie_init_values(fmpq_mat_t values, const sg_lie_basis *basis, const sg_forms *forms);

#endif
