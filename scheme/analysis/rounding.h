/* What the rounding of a table's entries can explain (docs/check.md). */
#ifndef SG_SCHEME_ANALYSIS_ROUNDING_H
#define SG_SCHEME_ANALYSIS_ROUNDING_H

#include "scheme/scheme.h"

#define SG_DEFAULT_TOLERANCE 1e-9

enum { SG_LEAST_ROUNDED_DIGITS = 4 };

/* The digits of the longest entries, or 0 for an exact table. */
int sg_table_digits(const sg_table *table);

/* For each coefficient, one unit in the last place that the longest entries imply for it; 0 for an
 * exact one. */
void sg_table_units(double *units, const sg_table *table);

typedef enum {
    SG_ROUNDING_EXPLAINS,
    SG_ROUNDING_CANNOT_EXPLAIN,
    SG_ROUNDING_HIDES /* the digits are too few to tell */
} sg_rounding_account;

/* Whether rounding explains the residuals of all conditions up to an order. The largest is known.
 */
sg_rounding_account sg_rounding_judge(const sg_table *table, int order, double largest_residual);

#endif
