/* The rows of an objective that is no norm of residuals, so that no kernel evaluates it. It is the
 * largest of its peaks, among the schemes that meet its conditions as well as those of the order.
 */
#ifndef SG_ALGEBRA_MEASURE_OWN_ROWS_H
#define SG_ALGEBRA_MEASURE_OWN_ROWS_H

#include "algebra/words/frame.h"

typedef struct sg_own_rows sg_own_rows;

/* Sets the rows at the real entries of a scheme, and returns how many there are. Unless it is NULL,
 * `jacobian` gets the derivatives of one row after another by all entries. */
typedef int sg_own_function(double *rows, double *jacobian, const sg_own_rows *own,
                            const double *entries);

/* `sg_own_rows own = {0}` has none. */
struct sg_own_rows {
    sg_frame frame;
    double step;

    /* Smooth everywhere. Their 2-norm estimates the largest peak that can be reached nearby. */
    sg_own_function *errors;
    int error_count;

    /* The numbers of these two change from one scheme to another. */
    sg_own_function *conditions;
    sg_own_function *peaks; /* none is negative */
    int most_rows;          /* of any of the three */

    /* Rises with the largest peak. INFINITY for a scheme that is of no use. */
    double (*objective)(double peak);
};

#endif
