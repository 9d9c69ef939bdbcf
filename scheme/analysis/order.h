/* The order that a table has, and the size of its error. */
#ifndef SG_SCHEME_ANALYSIS_ORDER_H
#define SG_SCHEME_ANALYSIS_ORDER_H

#include "algebra/measure.h"
#include "scheme/scheme.h"

typedef struct {
    int order;           /* 0 if a row does not sum to 1 */
    double max_residual; /* over the Lyndon words up to that order */
    double lem;
    bool needs_rounding; /* some condition is met only as far as the table's digits tell */
    bool is_undecided;   /* the digits are too few to tell whether the order is higher */
} sg_order;

/* A tolerance of 0 asks for the default: 1e-9, or what the table's rounding explains. */
sg_order sg_table_order(const sg_table *table, double tolerance);

/* The same, but it looks no further than `most` and leaves `lem` 0. */
sg_order sg_table_order_up_to(const sg_table *table, int most, double tolerance);

/* The measure of a table that has this order. */
sg_status sg_table_measure(double *value, const sg_table *table, int order,
                           const sg_measure *measure, sg_error *error);

/* The degree of the term of log S after the leading one: order + 3 for a symmetric table. */
int sg_table_next_degree(const sg_table *table, int order);

/* The `lem` norm of the term of log S after the leading one, scaled as --step scales it at step
 * size 1. NAN where that term is past the limits. */
double sg_table_next_term(const sg_table *table, int order);

#endif
