/* How many of a table's digits are true. */
#ifndef SG_SCHEME_ANALYSIS_DIGITS_H
#define SG_SCHEME_ANALYSIS_DIGITS_H

#include "scheme/scheme.h"

/* For a table of this order: its printed digits, or fewer if the residuals show that some entry is
 * off by more than a unit in the last of them. */
int sg_table_true_digits(const sg_table *table, int order);

/* The order, up to `most`, that the table has if only so many digits of each entry are believed. */
int sg_table_order_at_digits(const sg_table *table, int most, int digits);

/* Whether most of the long entries are single-precision numbers, printed with more digits. */
bool sg_table_is_single_precision(const sg_table *table);

#endif
