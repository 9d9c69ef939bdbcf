/* Residuals of a table, computed with enough digits and then rounded to doubles. */
#ifndef SG_SCHEME_ANALYSIS_EVALUATE_H
#define SG_SCHEME_ANALYSIS_EVALUATE_H

#include "scheme/scheme.h"

/* A table in ball arithmetic. */
typedef struct {
    sg_frame frame;
    int size; /* its entries */
    slong precision;
    acb_ptr coefficients;
    sg_structure structure; /* if it is processed, residuals are effective ones */
} sg_point;

/* Residuals at the point will be right to `digits` decimal places. */
void sg_point_init(sg_point *point, const sg_table *table, int digits);
void sg_point_clear(sg_point *point);

void sg_point_shift(sg_point *point, int coefficient, sg_complex shift);

/* `jacobian` may be NULL. */
void sg_point_evaluate(acb_ptr residuals, acb_mat_t jacobian, const sg_point *point,
                       const sg_forms *forms);

/* A new array, for sg_free. A residual that the precision cannot tell from 0 is 0. If `jacobian` is
 * not NULL, it gets a new array with a row of point->size entries for each form. */
sg_complex *sg_point_residuals(sg_complex **jacobian, const sg_point *point, const sg_forms *forms);

/* The same at the table itself, to more than double precision. */
sg_complex *sg_table_residuals(const sg_table *table, const sg_forms *forms);

/* Appends the conditions of an order under the table's structure. */
void sg_table_conditions(sg_forms *forms, const sg_table *table, int order);

/* Appends the forms of the leading error term, for a table of this order. */
void sg_table_leading(sg_forms *forms, const sg_table *table, int order);

double sg_vector_norm(const sg_complex *values, int count);
double sg_vector_largest(const sg_complex *values, int count);

#endif
