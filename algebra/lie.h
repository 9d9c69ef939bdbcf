/* Lie elements of one degree. Their coefficients of the Lyndon words fix those of all words. */
#ifndef SG_ALGEBRA_LIE_H
#define SG_ALGEBRA_LIE_H

#include "algebra/word.h"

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

/* For a scheme of order p with log S = X + E + F + ..., E of degree p + 1: takes the residuals of
 * longer Lyndon words, of the degree of F, to their coefficients in (p + 1)! F. `leading` holds
 * the residuals of the Lyndon words of `basis`, whose length is p + 1. */
void sg_lie_next_term(double *values, const sg_words *longer, const sg_lie_basis *basis,
                      const double *leading);

#endif
