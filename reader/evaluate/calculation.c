#include "reader/evaluate/calculation.h"

#include <math.h>
#include <stdlib.h>

enum {
    ROOT_BITS = 4 * SG_ROOT_DIGITS,
    MOST_BITS = 8 * SG_MAX_DIGITS, /* of a numerator or denominator */
    MOST_SIZE_BITS = 1000,         /* of an irrational number, or of its inverse */
    BITS_PER_WORK = 64
};

static const char too_large[] = "a result is past the limits of size and digits";

static long part_height(const fmpq *part) {
    return (long)FLINT_MAX(fmpz_bits(&part->num), fmpz_bits(&part->den));
}

static long height(const sg_number *number) {
    return FLINT_MAX(part_height(number->re), part_height(number->im));
}

bool sg_number_is_whole(const sg_number *number) {
    return fmpz_is_one(fmpq_denref(number->re)) && fmpz_is_one(fmpq_denref(number->im));
}

/* 2.000 is exact, however many zeros it has. */
static int inexact_digits(const sg_number *number) {
    return sg_number_is_whole(number) ? 0 : number->digits;
}

/* The product may be one of the factors. */
static void multiply(sg_number *product, const sg_number *left, const sg_number *right) {
    sg_number result;
    sg_number_init(&result);
    fmpq_mul(result.re, left->re, right->re);
    fmpq_submul(result.re, left->im, right->im);
    fmpq_mul(result.im, left->re, right->im);
    fmpq_addmul(result.im, left->im, right->re);
    sg_number_set(product, &result);
    sg_number_clear(&result);
}

static void invert(sg_number *inverse, const sg_number *number) {
    fmpq_t norm;
    fmpq_init(norm);
    fmpq_mul(norm, number->re, number->re);
    fmpq_addmul(norm, number->im, number->im);
    fmpq_div(inverse->re, number->re, norm);
    fmpq_neg(norm, norm);
    fmpq_div(inverse->im, number->im, norm);
    fmpq_clear(norm);
}

static const char *take_ball(sg_arena *arena, sg_number *result, acb_t ball, bool must_be_real) {
    arena->work += SG_ROOT_WORK;
    if (!acb_is_finite(ball) || (must_be_real && !arb_contains_zero(acb_imagref(ball)))) {
        return "a root, power or function has no real value here";
    }
    for (int part = 0; part < 2; part++) {
        arb_ptr value = part == 0 ? acb_realref(ball) : acb_imagref(ball);
        if (arf_cmpabs_2exp_si(arb_midref(value), MOST_SIZE_BITS) > 0) {
            return too_large;
        }
        if (arb_contains_zero(value) ||
            arf_cmpabs_2exp_si(arb_midref(value), -MOST_SIZE_BITS) < 0) {
            arb_zero(value);
        }
    }
    sg_number_set_acb(result, ball, SG_ROOT_DIGITS);
    return NULL;
}

static const char *raise_to_fraction(sg_arena *arena, sg_number *result, const sg_number *base,
                                     const sg_number *exponent) {
    acb_t ball;
    acb_t power;
    acb_init(ball);
    acb_init(power);
    sg_number_get_acb(ball, base, ROOT_BITS);
    sg_number_get_acb(power, exponent, ROOT_BITS);
    acb_pow(ball, ball, power, ROOT_BITS);
    const char *fault = take_ball(arena, result, ball,
                                  !sg_arena_is_in(arena, SG_WITH_COMPLEX_ROOTS) &&
                                      sg_number_is_real(base) && sg_number_is_real(exponent));
    acb_clear(power);
    acb_clear(ball);
    return fault;
}

static const char *raise_to(sg_arena *arena, sg_number *result, const sg_number *base,
                            const sg_number *exponent) {
    if (!(hypot(sg_number_re(exponent), sg_number_im(exponent)) <= SG_MOST_POWER)) {
        return "an exponent is past the limit of 1000";
    }
    if (!sg_number_is_whole(exponent) || !sg_number_is_real(exponent)) {
        return raise_to_fraction(arena, result, base, exponent);
    }
    const long power = fmpz_get_si(fmpq_numref(exponent->re));
    if (height(base) * labs(power) > MOST_BITS) {
        return too_large;
    }
    if (power < 0 && sg_number_is_zero(base)) {
        return "there is a division by zero";
    }
    fmpq_one(result->re);
    for (int bit = (int)FLINT_BIT_COUNT((ulong)labs(power)) - 1; bit >= 0; bit--) {
        multiply(result, result, result);
        if (labs(power) >> bit & 1) {
            multiply(result, result, base);
        }
    }
    if (power < 0) {
        invert(result, result);
    }
    return NULL;
}

const char *sg_calculate(sg_arena *arena, sg_number *result, char sign, const sg_number *left,
                         const sg_number *right) {
    const char *fault = NULL;
    if (sign == '+' || sign == '-') {
        (sign == '+' ? fmpq_add : fmpq_sub)(result->re, left->re, right->re);
        (sign == '+' ? fmpq_add : fmpq_sub)(result->im, left->im, right->im);
    } else if (sign == '*') {
        multiply(result, left, right);
    } else if (sign == '^') {
        fault = raise_to(arena, result, left, right);
    } else if (sg_number_is_zero(right)) {
        fault = "there is a division by zero";
    } else {
        invert(result, right);
        multiply(result, result, left);
    }
    result->digits =
        sg_number_is_zero(result) ? 0 : FLINT_MAX(inexact_digits(left), inexact_digits(right));
    arena->work += (height(left) + height(right) + height(result)) / BITS_PER_WORK;
    return fault ? fault : height(result) > MOST_BITS ? too_large : NULL;
}

const char *sg_calculate_function(sg_arena *arena, sg_number *result, sg_ball_function *function,
                                  const sg_number *argument) {
    acb_t ball;
    acb_init(ball);
    sg_number_get_acb(ball, argument, ROOT_BITS);
    function(ball, ball, ROOT_BITS);
    const char *fault =
        take_ball(arena, result, ball,
                  sg_number_is_real(argument) && !sg_arena_is_in(arena, SG_WITH_COMPLEX_ROOTS));
    result->digits = sg_number_is_zero(result) ? 0 : inexact_digits(argument);
    acb_clear(ball);
    return fault;
}
