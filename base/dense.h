/* A little dense linear algebra. It is not LAPACK's because results must
 * not depend on which BLAS is installed, or on its threads. */
#ifndef SG_BASE_DENSE_H
#define SG_BASE_DENSE_H

#include "base/matrix.h"

#include <stdbool.h>

void sg_add_scaled(double *sum, double factor, const double *values, int count);
double sg_max_norm(const double *values, int count);

/* A rank-revealing LQ factorization: the chosen rows of a matrix are L times the first `rank` rows
 * of the orthogonal Q. */
typedef struct {
    int rank;
    int *chosen;
    sg_matrix lower;
    sg_matrix basis;
    sg_matrix remainder; /* these three are scratch */
    double *squares;     /* of the remainder's rows; 0 for those that are used up */
    double *along;
} sg_lq;

void sg_lq_init(sg_lq *lq, int most_rows, int columns);
void sg_lq_clear(sg_lq *lq);

/* Factors the first `rows` rows. Those that add less than `tolerance` count as dependent. */
void sg_lq_factor(sg_lq *lq, const sg_matrix *matrix, int rows, double tolerance);

/* Fills the other rows of Q, which then span the null space. */
void sg_lq_complete(sg_lq *lq);

/* Subtracts from `point` the shortest step that changes the chosen rows by `values`. */
void sg_lq_retract(double *point, const sg_lq *lq, const double *values);

/* The weights, by row of the matrix, with which the chosen rows come nearest to `vector`. */
void sg_lq_multipliers(double *weights, const sg_lq *lq, const double *vector);

/* L L' = A + shift I, for the leading block of a symmetric A. Returns false if that is not positive
 * definite. */
bool sg_cholesky(sg_matrix *lower, const sg_matrix *matrix, int size, double shift);

/* Solves L X = right. */
void sg_matrix_init_forward(sg_matrix *solution, const sg_matrix *lower, const sg_matrix *right);

/* R' R = square, which is positive semidefinite. R has as many rows as its rank. */
void sg_matrix_init_root(sg_matrix *root, const sg_matrix *square);

/* Solves (A + shift I) x = values in place, for the leading block of a symmetric A. Returns false
 * if that is not positive definite. */
bool sg_solve_shifted(double *values, sg_matrix *scratch, const sg_matrix *matrix, int size,
                      double shift);

/* The weights x of the rows that minimize |x' rows - target|^2 + damping^2 |x|^2. It does not form
 * the normal equations, whose condition would be the square of the rows'. */
void sg_solve_damped(double *weights, const sg_matrix *rows, const double *target, double damping);

#endif
