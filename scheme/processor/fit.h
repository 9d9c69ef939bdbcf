/* A product of a given length that agrees with a series through an order. */
#ifndef SG_SCHEME_PROCESSOR_FIT_H
#define SG_SCHEME_PROCESSOR_FIT_H

#include "algebra/words/series.h"
#include "base/matrix.h"
#include "base/random.h"

typedef struct {
    sg_forms forms; /* the conditions, and then those of the next degree */
    int conditions;
    sg_complex *targets; /* each form's value at the series */
    sg_matrix norm;      /* of the next degree */
    int degree;          /* the next */
    unsigned complex_rows;
} sg_fit_goal;

static inline bool sg_fit_has_one_real_row(const sg_fit_goal *goal) {
    return goal->complex_rows == 1 || goal->complex_rows == 2;
}

/* From one random start, makes 2 * stages steps that meet the conditions. Returns the sum of
 * squares of the steps and of the next degree's miss, which it has lowered; or INFINITY. */
double sg_fit_product(sg_complex *steps, int stages, const sg_fit_goal *goal, sg_random random);

#endif
