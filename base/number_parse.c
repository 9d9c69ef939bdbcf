#include "base/number.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_DIGITS = SG_MAX_DIGITS + 100, /* sums of refined numbers are a little longer */
    MOST_EXPONENT = 2 * SG_MAX_DIGITS,
    MOST_WHOLE_DIGITS = 15, /* so that no residual overflows a double */
    QUOTED_BYTES = 60
};

typedef struct {
    const char *at;
    int digits;
    const char *fault; /* a limit that was passed, or NULL */
} scanner;

static bool is_digit(char letter) {
    return isdigit((unsigned char)letter);
}

static void skip_spaces(scanner *scan) {
    scan->at += strspn(scan->at, " \t");
}

static bool accept(scanner *scan, const char *word) {
    const size_t length = strlen(word);
    if (strncasecmp(scan->at, word, length) != 0) {
        return false;
    }
    scan->at += length;
    return true;
}

/* 0 if there is none. Typeset tables have the minus sign U+2212 or an en dash. */
static int scan_sign(scanner *scan) {
    if (accept(scan, "-") || accept(scan, "\u2212") || accept(scan, "\u2013")) {
        return -1;
    }
    return accept(scan, "+");
}

static bool scan_exponent(scanner *scan, long *exponent) {
    if (!*scan->at || !strchr("eEdDqQ", *scan->at)) {
        return false;
    }
    scanner ahead = {.at = scan->at + 1};
    const int sign = scan_sign(&ahead);
    if (!is_digit(*ahead.at)) {
        return false;
    }
    char *end = NULL;
    long size = strtol(ahead.at, &end, 10);
    if (size > MOST_EXPONENT) {
        scan->fault = "has too large an exponent";
        size = 0;
    }
    *exponent += sign < 0 ? -size : size;
    scan->at = end;
    return true;
}

/* Fortran's _dp, _real64 and _8, and C's f, L and Q. */
static void skip_kind(scanner *scan, bool is_decimal) {
    if (scan->at[0] == '_') {
        const char *kind = scan->at + 1;
        size_t length = 0;
        while (isalnum((unsigned char)kind[length]) || kind[length] == '_') {
            length++;
        }
        /* Three digits or more are a group of digits, as in 0.123_456. */
        if (length > 0 && (!is_digit(*kind) || (length <= 2 && is_digit(kind[length - 1])))) {
            scan->at = kind + length;
        }
    } else if (is_decimal && *scan->at && strchr("fFlLqQ", *scan->at)) {
        scan->at++;
    }
}

/* An integer or decimal without its sign. `digits` is 0 for an integer. */
static bool scan_decimal(scanner *scan, fmpq_t value, int *digits) {
    const char *whole = scan->at;
    const size_t whole_length = strspn(whole, "0123456789");
    const bool has_point = whole[whole_length] == '.';
    const char *fraction = whole + whole_length + has_point;
    const size_t places = strspn(fraction, "0123456789");
    if (whole_length + places == 0) {
        return false;
    }
    scan->at = fraction + places;
    long exponent = -(long)places;
    const bool is_decimal = scan_exponent(scan, &exponent) || has_point;
    skip_kind(scan, is_decimal);

    char *all = sg_format("%.*s%.*s", (int)whole_length, whole, (int)places, fraction);
    const size_t significant = strlen(all) - strspn(all, "0");
    if (significant > MOST_DIGITS || exponent < -MOST_EXPONENT) {
        scan->fault = "has too many digits; the limit is 10000";
    }
    if (!scan->fault) {
        sg_rational_set_decimal(value, all, exponent);
        *digits = is_decimal ? (int)significant : 0;
    }
    sg_free(all);
    return !scan->fault;
}

/* A decimal or a fraction. 1.0/6.0 is exact; 1.3512/2 is as good as its digits. */
static bool scan_real(scanner *scan, fmpq_t value) {
    int digits = 0;
    if (!scan_decimal(scan, value, &digits)) {
        return false;
    }
    scanner ahead = *scan;
    skip_spaces(&ahead);
    if (accept(&ahead, "/") || accept(&ahead, "\u2044")) {
        *scan = ahead;
        skip_spaces(scan);
        fmpq_t divisor;
        fmpq_init(divisor);
        int divisor_digits = 0;
        const bool has_divisor = scan_decimal(scan, divisor, &divisor_digits);
        if (has_divisor && fmpq_is_zero(divisor)) {
            scan->fault = "divides by zero";
        } else if (has_divisor) {
            const bool is_whole =
                fmpz_is_one(fmpq_denref(value)) && fmpz_is_one(fmpq_denref(divisor));
            digits = is_whole ? 0 : FLINT_MAX(digits, divisor_digits);
            fmpq_div(value, value, divisor);
        }
        fmpq_clear(divisor);
        if (!has_divisor) {
            return false;
        }
    }
    scan->digits = FLINT_MAX(scan->digits, digits);
    return !scan->fault;
}

static bool accept_unit(scanner *scan) {
    return accept(scan, "im") || accept(scan, "i") || accept(scan, "j");
}

/* x, xi, x*i, i*x or i. Only the first term may lack its sign. */
static bool scan_term(scanner *scan, fmpq_t value, bool *is_imaginary, bool is_first) {
    const int sign = scan_sign(scan);
    if (sign == 0 && !is_first) {
        return false;
    }
    skip_spaces(scan);
    *is_imaginary = accept_unit(scan);
    skip_spaces(scan);
    if (*is_imaginary && !accept(scan, "*") && !is_digit(*scan->at)) {
        fmpq_set_si(value, sign < 0 ? -1 : 1, 1);
        return true;
    }
    skip_spaces(scan);
    if (!scan_real(scan, value)) {
        return false;
    }
    skip_spaces(scan);
    if (!*is_imaginary) {
        const bool has_product = accept(scan, "*");
        skip_spaces(scan);
        *is_imaginary = accept_unit(scan);
        skip_spaces(scan);
        if (has_product && !*is_imaginary) {
            return false;
        }
    }
    if (sign < 0) {
        fmpq_neg(value, value);
    }
    return true;
}

static bool is_too_large(const fmpq_t part) {
    fmpz_t bound;
    fmpz_init_set_ui(bound, 10);
    fmpz_pow_ui(bound, bound, MOST_WHOLE_DIGITS);
    fmpz_mul(bound, bound, fmpq_denref(part));
    const bool is_large = fmpz_cmpabs(fmpq_numref(part), bound) > 0;
    fmpz_clear(bound);
    return is_large;
}

static bool scan_number(scanner *scan, sg_number *number) {
    bool first_is_imaginary = false;
    skip_spaces(scan);
    if (!scan_term(scan, number->re, &first_is_imaginary, true)) {
        return false;
    }
    bool second_is_imaginary = !first_is_imaginary;
    if (*scan->at && !scan_term(scan, number->im, &second_is_imaginary, false)) {
        return false;
    }
    if (*scan->at || first_is_imaginary == second_is_imaginary) {
        return false;
    }
    if (first_is_imaginary) {
        fmpq_swap(number->re, number->im);
    }
    if (is_too_large(number->re) || is_too_large(number->im)) {
        scan->fault = "is too large; the limit is 1e15";
    }
    number->digits = scan->digits;
    return !scan->fault;
}

sg_status sg_number_parse(sg_number *number, const char *string, sg_error *error) {
    scanner scan = {.at = string};
    sg_number value;
    sg_number_init(&value);
    const bool is_number = scan_number(&scan, &value);
    if (is_number) {
        sg_number_set(number, &value);
    }
    sg_number_clear(&value);
    if (is_number) {
        return SG_OK;
    }
    return SG_FAIL(error, SG_INVALID, "'%.*s%s' %s", QUOTED_BYTES, string,
                   strlen(string) > QUOTED_BYTES ? "..." : "",
                   scan.fault ? scan.fault
                              : "is not a number; write it like 0.25, -1.5e-3, 1/3 or 0.2-0.1i");
}
