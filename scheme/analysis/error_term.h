/* The error terms of a table that has a given order under its structure, and their measures. */
#ifndef SG_SCHEME_ANALYSIS_ERROR_TERM_H
#define SG_SCHEME_ANALYSIS_ERROR_TERM_H

#include "scheme/analysis/evaluate.h"

/* S(h) - exp(h (A + B + ...)) = h^(p+1) * (sum of coefficient * standard bracket) + O(h^(p+2)) */
typedef struct {
    sg_forms forms;
    sg_complex *residuals;
    sg_complex *coefficients; /* only where nothing is assumed: the forms are then Lyndon words */
} sg_error_term;

void sg_error_term_init(sg_error_term *term, const sg_table *table, int order);
void sg_error_term_clear(sg_error_term *term);

/* The measure of a table that has this order. `energy` is INFINITY at an unstable step. */
sg_status sg_table_measure(double *value, const sg_table *table, int order,
                           const sg_measure *measure, sg_error *error);

/* The degree of the term of log S after the leading one: order + 3 for a symmetric table. */
int sg_table_next_degree(const sg_table *table, int order);

/* The structure's own measure of the term of log S after the leading one, scaled as --step scales
 * it at step size 1. NAN where that term is past the limits. */
double sg_table_next_term(const sg_table *table, int order);

/* The structure's own measure, whatever the size of the perturbation: `trees` under rkn. */
double sg_table_lem(const sg_table *table, int order);

#endif
