#include "base/number.h"

enum { MOST_LEADING_ZEROS = 6 };

/* Appends the fewest digits with |part| = digits / 10^places. False, with nothing appended, if the
 * decimal would not end. */
static bool decimal_digits(sg_text *digits, long *places, const fmpq_t part) {
    fmpz_t rest;
    fmpz_t five;
    fmpz_init(rest);
    fmpz_init_set_ui(five, 5);
    const long twos = (long)fmpz_val2(fmpq_denref(part));
    fmpz_tdiv_q_2exp(rest, fmpq_denref(part), (ulong)twos);
    const long fives = fmpz_remove(rest, rest, five);
    const bool ends = fmpz_is_one(rest);
    if (ends) {
        *places = FLINT_MAX(twos, fives);
        fmpz_pow_ui(rest, five, (ulong)(*places - fives));
        fmpz_mul_2exp(rest, rest, (ulong)(*places - twos));
        fmpz_mul(rest, rest, fmpq_numref(part));
        fmpz_abs(rest, rest);
        char *string = fmpz_get_str(NULL, 10, rest);
        sg_text_add(digits, string);
        flint_free(string);
    }
    fmpz_clear(rest);
    fmpz_clear(five);
    return ends;
}

static int needed_digits(const fmpq_t part) {
    sg_text digits = {0};
    long places = 0;
    decimal_digits(&digits, &places, part);
    const int count = fmpq_is_zero(part) ? 0 : (int)digits.length;
    sg_text_clear(&digits);
    return count;
}

/* A decimal of at least `least` digits, or a fraction if `least` is 0. */
static void format_part(sg_text *text, const fmpq_t part, int least) {
    sg_text digits = {0};
    long places = 0;
    if (least == 0 || fmpq_is_zero(part) || !decimal_digits(&digits, &places, part)) {
        char *fraction = fmpq_get_str(NULL, 10, part);
        sg_text_add(text, fraction);
        flint_free(fraction);
        return;
    }
    const int whole = (int)((long)digits.length - places);
    while (digits.length < (size_t)least) {
        sg_text_add(&digits, "0");
    }
    sg_text_add(text, fmpq_sgn(part) < 0 ? "-" : "");
    if (whole > 0 || whole < -MOST_LEADING_ZEROS) {
        const int point = FLINT_MAX(whole, 1);
        const char *rest = digits.bytes + point;
        sg_text_printf(text, "%.*s%s%s", point, digits.bytes, *rest ? "." : "", rest);
        if (whole < 0) {
            sg_text_printf(text, "e%d", whole - 1);
        }
    } else {
        sg_text_printf(text, "0.%.*d%s", -whole, 0, digits.bytes);
    }
    sg_text_clear(&digits);
}

void sg_number_format(sg_text *text, const sg_number *number) {
    if (sg_number_is_real(number)) {
        format_part(text, number->re, number->digits);
        return;
    }
    /* Only the longer part is padded: the other's digits are not known. */
    const bool re_is_longer = needed_digits(number->re) >= needed_digits(number->im);
    const int unpadded = FLINT_MIN(number->digits, 1);
    format_part(text, number->re, re_is_longer ? number->digits : unpadded);
    sg_text_add(text, fmpq_sgn(number->im) > 0 ? "+" : "");
    format_part(text, number->im, re_is_longer ? unpadded : number->digits);
    sg_text_add(text, "i");
}
