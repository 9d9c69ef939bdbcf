#include "base/number.h"

#include "base/memory.h"

#include <float.h>

#include <complex.h>
#include <stdlib.h>

void sg_number_init(sg_number *number) {
    fmpq_init(number->re);
    fmpq_init(number->im);
    number->digits = 0;
}

void sg_number_clear(sg_number *number) {
    fmpq_clear(number->re);
    fmpq_clear(number->im);
}

sg_number *sg_numbers_new(int count) {
    sg_number *numbers = SG_NEW(sg_number, count);
    for (int i = 0; i < count; i++) {
        sg_number_init(&numbers[i]);
    }
    return numbers;
}

void sg_numbers_free(sg_number *numbers, int count) {
    for (int i = 0; numbers && i < count; i++) {
        sg_number_clear(&numbers[i]);
    }
    sg_free(numbers);
}

void sg_number_set(sg_number *number, const sg_number *value) {
    fmpq_set(number->re, value->re);
    fmpq_set(number->im, value->im);
    number->digits = value->digits;
}

void sg_rational_set_decimal(fmpq_t value, const char *digits, long exponent) {
    fmpz_t power;
    fmpz_init_set_ui(power, 10);
    fmpz_pow_ui(power, power, (ulong)labs(exponent));
    fmpq_zero(value);
    fmpz_set_str(fmpq_numref(value), digits, 10);
    if (exponent < 0) {
        fmpq_div_fmpz(value, value, power);
    } else {
        fmpq_mul_fmpz(value, value, power);
    }
    fmpz_clear(power);
}

/* Returns the digits of the result: none for 0. */
static int round_decimal(fmpq_t part, const mpfr_t value, int digits) {
    if (!mpfr_regular_p(value)) {
        fmpq_zero(part);
        return 0;
    }
    mpfr_exp_t exponent = 0;
    char *string = mpfr_get_str(NULL, &exponent, 10, (size_t)digits, value, MPFR_RNDN);
    sg_rational_set_decimal(part, string, exponent - digits);
    mpfr_free_str(string);
    return digits;
}

static double nearest_double(const fmpq_t part) {
    mpfr_t value;
    mpfr_init2(value, DBL_MANT_DIG);
    fmpq_get_mpfr(value, part, MPFR_RNDN);
    const double nearest = mpfr_get_d(value, MPFR_RNDN);
    mpfr_clear(value);
    return nearest;
}

static int set_shortest(fmpq_t part, double value) {
    mpfr_t exact;
    mpfr_init2(exact, DBL_MANT_DIG);
    mpfr_set_d(exact, value, MPFR_RNDN);
    int digits = round_decimal(part, exact, 1);
    while (digits > 0 && digits < DBL_DECIMAL_DIG && nearest_double(part) != value) {
        digits = round_decimal(part, exact, digits + 1);
    }
    mpfr_clear(exact);
    return fmpz_is_one(fmpq_denref(part)) ? 0 : digits;
}

void sg_number_set_double(sg_number *number, double re, double im) {
    const int re_digits = set_shortest(number->re, re);
    const int im_digits = set_shortest(number->im, im);
    number->digits = FLINT_MAX(re_digits, im_digits);
}

static int set_midpoint(fmpq_t part, const arb_t ball, int digits) {
    mpfr_t exact;
    mpfr_init2(exact, arb_bits(ball) + 2);
    arf_get_mpfr(exact, arb_midref(ball), MPFR_RNDN);
    digits = round_decimal(part, exact, digits);
    mpfr_clear(exact);
    return digits;
}

void sg_number_set_acb(sg_number *number, const acb_t value, int digits) {
    const int re_digits = set_midpoint(number->re, acb_realref(value), digits);
    const int im_digits = set_midpoint(number->im, acb_imagref(value), digits);
    number->digits = FLINT_MAX(re_digits, im_digits);
}

void sg_number_get_acb(acb_t value, const sg_number *number, slong precision) {
    arb_set_fmpq(acb_realref(value), number->re, precision);
    arb_set_fmpq(acb_imagref(value), number->im, precision);
}

double sg_number_re(const sg_number *number) {
    return nearest_double(number->re);
}

double sg_number_im(const sg_number *number) {
    return nearest_double(number->im);
}

sg_complex sg_number_value(const sg_number *number) {
    return sg_number_re(number) + sg_number_im(number) * (sg_complex)I;
}

bool sg_number_is_zero(const sg_number *number) {
    return fmpq_is_zero(number->re) && fmpq_is_zero(number->im);
}

bool sg_number_is_real(const sg_number *number) {
    return fmpq_is_zero(number->im);
}

bool sg_number_equal(const sg_number *first, const sg_number *second) {
    return fmpq_equal(first->re, second->re) && fmpq_equal(first->im, second->im);
}
