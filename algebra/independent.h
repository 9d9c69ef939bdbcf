/* Once the lower degrees are met, the error of degree q is a Lie element, and the ansatz confines
 * it to a subspace. The words that tell the elements of that subspace apart are the independent
 * conditions. They are chosen by exact rank. */
#ifndef SG_ALGEBRA_INDEPENDENT_H
#define SG_ALGEBRA_INDEPENDENT_H

#include "algebra/problem.h"
#include "algebra/word.h"
#include "base/matrix.h"

/* Appends the independent Lyndon words of one length. Unless it is NULL, `completion` is
 * initialized to the matrix that takes their residuals to those of all Lyndon words of the length,
 * for schemes that meet the lower degrees. */
void sg_independent_words(sg_words *words, sg_matrix *completion, const sg_problem *problem,
                          int length);

#endif
