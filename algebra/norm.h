/* Each measure is the 2-norm of a linear image of a Lie element (docs/measures.md). */
#ifndef SG_ALGEBRA_NORM_H
#define SG_ALGEBRA_NORM_H

#include "algebra/lie.h"
#include "algebra/measure.h"
#include "base/error.h"
#include "base/matrix.h"

#include <stdbool.h>

typedef struct {
    sg_measure_kind kind;
    sg_lie_basis basis;
    int image_size;
    sg_matrix to_nested; /* for `omelyan` */
} sg_norm;

/* The norms of the leading and of the next term, and the weight of the latter. */
typedef struct {
    sg_norm leading;
    sg_norm next; /* has no words unless the measure has a step */
    double weight;
} sg_norms;

/* Refuses a measure that is undefined or too large; then there is nothing to clear. */
sg_status sg_norms_init(sg_norms *norms, const sg_measure *measure, int operators, int order,
                        bool symmetric, sg_error *error);
void sg_norms_clear(sg_norms *norms);

void sg_norm_apply(double *image, const sg_norm *norm, const double *lyndon);

/* The images of two Lyndon words of different classes are orthogonal. */
int sg_norm_class(const sg_norm *norm, int word);

#endif
