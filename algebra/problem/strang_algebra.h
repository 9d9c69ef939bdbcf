/* The logarithm of a Strang step is h Y1 + h^3 Y3 + h^5 Y5 + ..., so that of any composition of
 * Strang steps lies in the Lie algebra which the Yk generate. */
#ifndef SG_ALGEBRA_PROBLEM_STRANG_ALGEBRA_H
#define SG_ALGEBRA_PROBLEM_STRANG_ALGEBRA_H

#include "algebra/problem/problem.h"
#include "algebra/words/word.h"

/* Initializes a matrix whose rows span that algebra in the degree of the words, which all have one
 * length. A row holds the coefficients of the words in one element. */
void sg_strang_algebra_span(fmpq_mat_t span, const sg_words *words, const sg_problem *problem);

#endif
