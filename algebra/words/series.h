/* Power series in A and B, in doubles, cut off past a degree. */
#ifndef SG_ALGEBRA_WORDS_SERIES_H
#define SG_ALGEBRA_WORDS_SERIES_H

#include "algebra/words/form.h"
#include "algebra/words/frame.h"
#include "base/number.h"

/* A word's coefficient stands at its letters, read as bits behind a leading 1. */
typedef struct {
    int degree;
    sg_complex *at;
} sg_series;

static inline int sg_series_index(int length, int letters) {
    return 1 << length | letters;
}

void sg_series_init_one(sg_series *series, int degree);
void sg_series_clear(sg_series *series);
void sg_series_set(sg_series *series, const sg_series *value);

/* series = exp(step * letter) series, or with the factor on the right. A is letter 0. */
void sg_series_flow(sg_series *series, int letter, sg_complex step, bool is_right);

/* series = exp(sign * exponent) series, or with the factor on the right. The exponent has one
 * degree; it lists the coefficients of all those words. */
void sg_series_exp(sg_series *series, const sg_complex *exponent, int length, int sign,
                   bool is_right);

/* The product of a table of two operators. */
void sg_series_init_product(sg_series *series, int degree, const sg_complex *entries,
                            sg_frame frame);

/* The residual of a form without gradients, plus 1. */
sg_complex sg_series_form(const sg_series *series, const sg_form *form);

/* The same of left * letter * right. */
sg_complex sg_series_form_around(const sg_series *left, int letter, const sg_series *right,
                                 const sg_form *form);

#endif
