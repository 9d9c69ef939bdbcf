/* An exact complex rational that remembers how many digits it was written with. */
#ifndef SG_BASE_NUMBER_H
#define SG_BASE_NUMBER_H

#include "base/error.h"
#include "base/flint.h"
#include "base/text.h"

#include <stdbool.h>

enum { SG_MAX_DIGITS = 10000 };

typedef struct {
    fmpq_t re;
    fmpq_t im;
    int digits; /* significant digits as written, of the longer part; 0 for integers, fractions */
} sg_number;

typedef double _Complex sg_complex;

/* Zero. */
void sg_number_init(sg_number *number);
void sg_number_clear(sg_number *number);
sg_number *sg_numbers_new(int count);
void sg_numbers_free(sg_number *numbers, int count);

void sg_number_set(sg_number *number, const sg_number *value);

/* The shortest decimals that read back as these finite doubles. */
void sg_number_set_double(sg_number *number, double re, double im);

/* The midpoint, each part rounded to `digits` significant decimal digits. */
void sg_number_set_acb(sg_number *number, const acb_t value, int digits);

void sg_number_get_acb(acb_t value, const sg_number *number, slong precision);

/* The nearest doubles. */
double sg_number_re(const sg_number *number);
double sg_number_im(const sg_number *number);
sg_complex sg_number_value(const sg_number *number);

bool sg_number_is_zero(const sg_number *number);
bool sg_number_is_real(const sg_number *number);
bool sg_number_equal(const sg_number *first, const sg_number *second);

/* The whole string must be one number: "0.25", "-1.5e-3", "1/3", "0.2-0.1i", "0.5d0". */
sg_status sg_number_parse(sg_number *number, const char *string, sg_error *error);

/* Appends the form of scheme files, which sg_number_parse reads back to the same value. */
void sg_number_format(sg_text *text, const sg_number *number);

/* value = digits * 10^exponent, where `digits` is a decimal integer. */
void sg_rational_set_decimal(fmpq_t value, const char *digits, long exponent);

#endif
