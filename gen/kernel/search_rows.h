/* The rows that a search evaluates, which may be fewer or more than kernel_batch has. */
#ifndef SG_GEN_KERNEL_SEARCH_ROWS_H
#define SG_GEN_KERNEL_SEARCH_ROWS_H

#include "algebra/problem/system.h"
#include "base/matrix.h"

/* Fills an empty list with the conditions, the leading forms that the others follow from, and on
 * request the forms of the next error term. Unless it is NULL, `completion` is initialized
 * to the matrix that takes the rows after the conditions to all forms of those terms. */
void sg_search_rows(sg_forms *rows, sg_matrix *completion, const sg_system *system,
                    bool with_next_term);

/* How many words the next error term would add, roughly. */
int sg_next_term_rows(const sg_problem *problem);

#endif
