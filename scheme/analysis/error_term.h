/* The leading error term of a table. Its measures are declared in order.h. */
#ifndef SG_SCHEME_ANALYSIS_ERROR_TERM_H
#define SG_SCHEME_ANALYSIS_ERROR_TERM_H

#include "scheme/analysis/evaluate.h"

/* S(h) - exp(h (A + B + ...)) = h^(p+1) * (sum of coefficient * standard bracket) + O(h^(p+2)) */
typedef struct {
    sg_words words; /* the Lyndon words of length p + 1 */
    sg_complex *residuals;
    sg_complex *coefficients;
} sg_error_term;

void sg_error_term_init(sg_error_term *term, const sg_table *table, int order);
void sg_error_term_clear(sg_error_term *term);

#endif
