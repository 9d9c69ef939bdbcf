/* Each measure but `energy` is the 2-norm of a linear image of a Lie element (docs/measures.md). */
#ifndef SG_ALGEBRA_MEASURE_NORM_H
#define SG_ALGEBRA_MEASURE_NORM_H

#include "algebra/measure/error_space.h"

typedef struct {
    sg_measure_kind kind;
    double small;
    sg_forms forms;
    sg_error_space space; /* empty where nothing needs it */
    int image_size;
    sg_matrix to_nested; /* for `omelyan` */

    /* For a core, the norm is that of what the best processor leaves. The images of what it can
     * remove are made orthonormal, and each has its generator, by word. */
    sg_matrix removable;
    sg_matrix generators;
} sg_norm;

/* The norms of the leading and of the next term, and the weight of the latter. */
typedef struct {
    sg_norm leading;
    sg_norm next; /* has no forms unless the measure has a step */
    int gap;      /* of the degrees */
    double weight;
} sg_norms;

/* What is measured. */
typedef struct {
    const sg_structure *structure;
    int operators;
    int order;
    bool is_symmetric;
} sg_error_kind;

/* Refuses a measure that is undefined or too large. */
sg_status sg_measure_check(const sg_measure *measure, const sg_error_kind *of, sg_error *error);

/* For a norm that passes, or for the structure's own as far as its forms go. */
void sg_norms_init(sg_norms *norms, const sg_measure *measure, const sg_error_kind *of);
void sg_norms_clear(sg_norms *norms);

/* From the values of the norm's forms. */
void sg_norm_apply(double *image, const sg_norm *norm, const double *values);

/* For a core: the coefficients of all words in the Z that removes most of these values. */
void sg_norm_remove(double *words, const sg_norm *norm, const double *values);

/* The images of two forms of different classes are orthogonal. */
int sg_norm_class(const sg_norm *norm, int form);

#endif
