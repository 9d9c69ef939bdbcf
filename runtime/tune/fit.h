/* A simulator's error as a linear function of a scheme's features, by Bayesian regression
 * (docs/tune-method.md). */
#ifndef SG_RUNTIME_TUNE_FIT_H
#define SG_RUNTIME_TUNE_FIT_H

#include "base/matrix.h"

typedef struct {
    sg_matrix features; /* a row for each scheme that was run */
    int leading;        /* so many belong to the leading degree, and the others to the next */
    sg_matrix products; /* the inner products of their error vectors */
    double noise;       /* errors of this size mean nothing */
} sg_observations;

/* Both matrices are quadratic forms in the features. Their sum is the expected squared error. */
typedef struct {
    sg_matrix mean;        /* the square of the predicted error */
    sg_matrix uncertainty; /* the variance of that prediction */
    double misfit; /* by what share of its error a typical run is missed by a fit to the others */
} sg_fit;

/* There must be an observation, and none with an error of 0. */
void sg_fit_init(sg_fit *fit, const sg_observations *seen);
void sg_fit_clear(sg_fit *fit);

/* The root of a quadratic form. */
double sg_form_size(const sg_matrix *form, const double *features);

/* For choosing probes. `covariance` is that of the features' effects, and at first the identity.
 * This updates it for a scheme that is run. */
void sg_design_add(sg_matrix *covariance, const double *features);

/* The variance of a prediction over that of a run. Under about 1, a run would teach little. */
double sg_design_leverage(const sg_matrix *covariance, const double *features);

/* The middle one, or the upper of two. Sorts the values. */
double sg_median(double *values, int count);

#endif
