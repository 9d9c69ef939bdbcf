/* The logarithm of a Strang step is h Y1 + h^3 Y3 + h^5 Y5 + ..., so that of any composition of
 * Strang steps lies in the Lie algebra which the Yk generate. */
#ifndef SG_ALGEBRA_PROBLEM_STRANG_ALGEBRA_H
#define SG_ALGEBRA_PROBLEM_STRANG_ALGEBRA_H

#include "algebra/problem/problem.h"
#include "algebra/words/form.h"
#include "algebra/words/word.h"
#include "base/matrix.h"

/* Initializes a matrix whose rows span that algebra in the degree of the words, which all have one
 * length. A row holds the coefficients of the words in one element. */
void sg_strang_algebra_span(fmpq_mat_t span, const sg_words *words, const sg_problem *problem);

/* Appends the Lyndon words of one degree over the Yk, in which A stands for Y1, B for Y3, and so
 * on. */
void sg_strang_algebra_basis(sg_words *basis, int degree);
int sg_strang_word_degree(const sg_word *word);

/* For a composition that meets the lower degrees. Initializes the matrix that takes its
 * coefficients of those Lyndon words to the residuals of the forms, which all have one degree. */
void sg_strang_algebra_residuals(sg_matrix *map, const sg_forms *forms, const sg_problem *problem);

#endif
