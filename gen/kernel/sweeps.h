/* The factored form of a list of residuals, as sums of products. Nothing here knows C.
 *
 * Multiplying a series by exp(xX) on the left changes only the words that start with X, and on the
 * right only those that end with X. So the residuals need just the prefixes of their words, and the
 * derivative by a coefficient is a sum over the places of its letter of prefix times suffix. */
#ifndef SG_GEN_KERNEL_SWEEPS_H
#define SG_GEN_KERNEL_SWEEPS_H

#include "algebra/words/form.h"

#include <stdbool.h>

typedef enum {
    SG_ONE,         /* the constant 1 */
    SG_POWER,       /* x^k / k! */
    SG_PREFIX,      /* of what acts later */
    SG_BEFORE,      /* suffixes before the current stage */
    SG_AFTER,       /* suffixes after it */
    SG_TWIN_BEFORE, /* the same two for the stage of the mirrored exponential */
    SG_TWIN_AFTER,
    SG_COLUMN /* of derivatives */
} sg_array;

typedef struct {
    sg_array array;
    int index;
} sg_entry;

typedef struct {
    double scale; /* of a derivative: the degree's factorial times the word's share in its row */
    sg_word word; /* that the target belongs to */
    sg_entry target;
    int is_added; /* to what a column holds, else it overwrites that */
    int term_count;
    sg_entry terms[2 * SG_MAX_WORD][2];
} sg_sum;

typedef struct {
    sg_sum *items;
    int count;
} sg_sums;

typedef enum { SG_SUFFIX_SWEEP, SG_PREFIX_SWEEP, SG_DERIVATIVE, SG_WHOLE_COLUMN } sg_sweep_kind;

typedef struct {
    sg_words prefixes;
    sg_words suffixes;
    int longest_run;
    sg_sums sums[SG_DERIVATIVE + 1][SG_MAX_OPERATORS]; /* what one exponential does */
} sg_sweeps;

/* The derivatives by a coefficient are added to a column, or else replace all of it. */
void sg_sweeps_init(sg_sweeps *sweeps, const sg_forms *rows, int letters, bool adds_derivatives);
void sg_sweeps_clear(sg_sweeps *sweeps);

sg_entry sg_power_entry(int exponent);
sg_sum *sg_sums_add(sg_sums *sums, const sg_word *word, sg_entry target);
/* The same for the derivative of one word of a row. */
sg_sum *sg_sums_add_derivative(sg_sums *sums, const sg_form *form, int term, int row);

/* By which the coefficient of a form's word is multiplied. */
double sg_term_scale(const sg_form *form, int term);

void sg_sum_add_term(sg_sum *sum, sg_entry first, sg_entry second);

/* Into the order in which sums of that kind are best computed. */
void sg_sums_sort(sg_sums *sums, sg_sweep_kind kind);

/* Of sorted derivatives. For `overwrites`, the first sum of each row does so. Drops the sums that
 * would add nothing. */
void sg_sums_settle_column(sg_sums *sums, int rows, bool overwrites);

bool sg_sums_equal(const sg_sums *first, const sg_sums *second);

/* One for each product that is added. */
long sg_sums_operations(const sg_sums *sums);

#endif
