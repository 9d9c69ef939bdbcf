/* The rows of a symmetric composition in the algebra of Y1, Y3, ..., where a Strang step of weight
 * w is exp(w Y1 + w^3 Y3 + ...). A row is the coefficient of a Lyndon word in the product.
 *
 * In words of A and B, what a condition of degree 11 adds to the lower ones drowns in their
 * rounding. Here every row has its own scale, and one table serves any number of steps. */
#ifndef SG_RUNTIME_SEARCH_STRANG_ROWS_H
#define SG_RUNTIME_SEARCH_STRANG_ROWS_H

#include "algebra/words/word.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    int left;
    int right;
} sg_index_pair;

/* Sum i runs over the products from pairs[starts[i]] up to pairs[starts[i + 1]]. */
typedef struct {
    int count;
    int *starts;
    sg_index_pair *pairs;
} sg_product_sums;

typedef struct {
    int degree;     /* the highest */
    int conditions; /* the first rows; the others are the leading term */
    int *prefix_of; /* of each row: its own word */

    /* What a step adds to each prefix (suffix): a shorter one times a coefficient of the step. */
    sg_product_sums prefixes;
    sg_product_sums suffixes;
    sg_product_sums rows; /* each way to cut a row's word into a prefix and a suffix */
} sg_strang_rows;

void sg_strang_rows_init(sg_strang_rows *rows, int order, bool with_leading_term);
void sg_strang_rows_clear(sg_strang_rows *rows);

/* The numbers that `workspace` must hold. */
size_t sg_strang_rows_workspace(const sg_strang_rows *rows, int steps);

/* `weights` are those of the first half of the steps, and the Jacobian is by them. Each condition
 * is scaled so that its gradient has length 1. Without a leading term, the squares of the weights
 * take its place. */
void sg_strang_rows_evaluate(double *values, double *jacobian, const sg_strang_rows *rows,
                             const double *weights, int steps, double *workspace);

#endif
