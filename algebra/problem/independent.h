/* Once the lower degrees are met, the error of degree q is a Lie element, and the ansatz confines
 * it to a subspace. The forms that tell the elements of that subspace apart are the independent
 * conditions. They are chosen by exact rank. */
#ifndef SG_ALGEBRA_PROBLEM_INDEPENDENT_H
#define SG_ALGEBRA_PROBLEM_INDEPENDENT_H

#include "algebra/problem/problem.h"
#include "base/matrix.h"

/* Appends the independent ones among forms of one degree. That a symmetric scheme has no even
 * degrees is for the caller to use. Unless it is NULL, `completion` is initialized to the matrix
 * that takes their residuals to those of all the forms, for schemes that meet the lower degrees. */
void sg_independent_forms(sg_forms *chosen, sg_matrix *completion, const sg_forms *forms,
                          const sg_problem *problem);

/* The same among all forms of a degree, for the whole product of a processed scheme whose kernel
 * has the problem's symmetric ansatz. `is_composition` says that the processor too is made of the
 * kernel's Strang steps. The arguments are in docs/processing.md. */
void sg_independent_whole_forms(sg_forms *chosen, int degree, const sg_problem *kernel,
                                bool is_composition);

#endif
