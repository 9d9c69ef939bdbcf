#include "reader/evaluate/arithmetic.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char overflows[] = "an integer may leave the range of its type";

const sg_pitfall *sg_pitfall_new(sg_arena *arena, bool is_rounding, const char *message) {
    sg_pitfall *pitfall = sg_arena_alloc(arena, sizeof *pitfall);
    *pitfall = (sg_pitfall){sg_arena_format(arena, "line %d: %s", arena->line, message),
                            arena->line, is_rounding};
    return pitfall;
}

/* A real or complex number in a few digits, for messages. */
static const char *brief_number(sg_arena *arena, const sg_number *number) {
    return sg_number_is_real(number)
               ? sg_arena_format(arena, "%.11g", sg_number_re(number))
               : sg_arena_format(arena, "%.11g%+.11gi", sg_number_re(number), sg_number_im(number));
}

sg_value *sg_value_as_single(sg_arena *arena, const sg_value *scalar, const char *cause,
                             const char *cure) {
    sg_value *value = sg_value_copy(arena, scalar);
    value->type = SG_SINGLE_TYPE;
    const double parts[] = {sg_number_re(value->seen), sg_number_im(value->seen)};
    if (!(fabs(parts[0]) + fabs(parts[1]) < FLT_MAX) ||
        (parts[0] == (float)parts[0] && parts[1] == (float)parts[1])) {
        return value;
    }
    sg_number *rounded = sg_arena_number(arena);
    sg_number_set_double(rounded, (float)parts[0], (float)parts[1]);
    arena->work += SG_ROOT_WORK;
    const char *message =
        sg_arena_format(arena, "%s, so %s becomes %s; %s", cause, brief_number(arena, value->seen),
                        brief_number(arena, rounded), cure);
    value->pitfall = value->pitfall ? value->pitfall : sg_pitfall_new(arena, true, message);
    value->seen = rounded;
    return value;
}

static const sg_value *finish_scalar(sg_arena *arena, sg_value *result) {
    const char *cure = sg_arena_is_in(arena, SG_FORTRAN) ? "give each literal a kind, as in 3.0d0"
                                                         : "drop the f from each literal";
    result->is_single_by_choice &= result->type == SG_SINGLE_TYPE;
    return result->type == SG_SINGLE_TYPE
               ? sg_value_as_single(arena, result,
                                    "arithmetic on single-precision numbers stays single", cure)
               : result;
}

static void truncate_to_whole(sg_arena *arena, sg_value *value, bool rounds_down, const char *what,
                              const char *why) {
    if (sg_number_is_whole(value->seen)) {
        return;
    }
    sg_number *whole = sg_arena_number(arena);
    (rounds_down ? fmpz_fdiv_q : fmpz_tdiv_q)(fmpq_numref(whole->re), fmpq_numref(value->seen->re),
                                              fmpq_denref(value->seen->re));
    if (!value->pitfall || value->pitfall->is_rounding) {
        value->pitfall = sg_pitfall_new(arena, false,
                                        sg_arena_format(arena, "%s is %s in %s, %s", what,
                                                        brief_number(arena, whole),
                                                        arena->language->title, why));
    }
    value->seen = whole;
}

static void truncate_quotient(sg_arena *arena, sg_value *result, char sign, const sg_value *left,
                              const sg_value *right) {
    const char *top = brief_number(arena, left->seen);
    const char *bottom = brief_number(arena, right->seen);
    const char *point = sg_arena_is_in(arena, SG_FORTRAN) ? ".0d0" : ".0";
    const char *written = sign == '\\'  ? arena->language->floor_divisions
                          : sign == '^' ? "**"
                                        : "/";
    const char *cure =
        sign == '\\'
            ? "which rounds the quotient down; write /"
            : sg_arena_format(arena, "because both numbers are integers; write %s%s%s%s%s for %s",
                              top, point, written, bottom, point,
                              brief_number(arena, result->seen));
    truncate_to_whole(arena, result, sign == '\\' && sg_arena_is_in(arena, SG_PYTHON),
                      sg_arena_format(arena, "%s%s%s", top, written, bottom), cure);
}

/* Sets the symbol and its power. False where the result is no multiple of one. */
static bool combine_symbols(sg_value *result, char sign, const sg_value *left,
                            const sg_value *right) {
    const sg_value *owner = left->power != 0 ? left : right;
    int exponent = 0;
    if (left->power != 0 && right->power != 0 && strcmp(left->text, right->text) != 0) {
        return false;
    }
    if (sign == '+' || sign == '-') {
        result->power = left->power;
    } else if (sign == '*' || sign == '/') {
        result->power = left->power + (sign == '*' ? right->power : -right->power);
    } else if (sign == '^' && sg_value_get_whole(&exponent, right) &&
               abs(exponent) < SG_MOST_POWER) {
        result->power = left->power * exponent;
    } else if (owner->power != 0) {
        return false;
    }
    result->text = result->power != 0 ? owner->text : NULL;
    result->cause = result->power != 0 ? owner->cause : NULL;
    return abs(result->power) < SG_MOST_POWER &&
           ((sign != '+' && sign != '-') || left->power == right->power);
}

static const sg_pitfall *more_serious(const sg_pitfall *first, const sg_pitfall *second) {
    return !first || (second && first->is_rounding && !second->is_rounding) ? second : first;
}

/* Whether the operator beside a macro takes only a part of it, or regroups its integer division. */
static bool splits_macro(char sign, const sg_value *macro, bool is_right) {
    const bool adds = sign == '+' || sign == '-';
    if (macro->macro_sign == '+' || macro->macro_sign == '-') {
        return !adds || (is_right && sign == '-');
    }
    return macro->macro_sign &&
           (sign == '^' || (is_right && !adds && (sign != '*' || macro->pitfall)));
}

/* Of the narrowest integers that are followed. */
static bool is_out_of_range(const sg_arena *arena, const sg_value *value) {
    enum { INTEGER_BITS = 31 };
    return sg_type_is_whole(value->type) && sg_arena_is_in(arena, SG_WITH_INTEGER_DIVISION) &&
           (fmpz_bits(fmpq_numref(value->seen->re)) > INTEGER_BITS ||
            (value->type == SG_UNSIGNED_TYPE && fmpq_sgn(value->seen->re) < 0));
}

static const sg_value *combine_scalars(sg_arena *arena, char sign, const sg_value *left,
                                       const sg_value *right) {
    sg_value result = {.kind = SG_SCALAR,
                       .type = FLINT_MAX(left->type, right->type),
                       .pitfall = more_serious(left->pitfall, right->pitfall),
                       .assumption = left->assumption ? left->assumption : right->assumption,
                       .is_irrational = left->is_irrational || right->is_irrational ||
                                        (sign == '^' && !sg_number_is_whole(right->meant)),
                       .is_type_doubtful = left->is_type_doubtful || right->is_type_doubtful,
                       .is_single_by_choice =
                           left->is_single_by_choice || right->is_single_by_choice};
    if (!combine_symbols(&result, sign, left, right)) {
        return sg_value_as_unknown(arena, left->power != 0 ? left : right);
    }
    if (splits_macro(sign, left, false) || splits_macro(sign, right, true)) {
        return sg_value_unknown(arena,
                                "a macro is a formula without parentheses, so the operator here "
                                "acts on only a part of it; put parentheses around its definition");
    }
    sg_number *meant = sg_arena_number(arena);
    const bool agree = left->seen == left->meant && right->seen == right->meant;
    sg_number *seen = agree ? meant : sg_arena_number(arena);
    const char *fault = sg_calculate(arena, meant, sign, left->meant, right->meant);
    fault = fault || agree ? fault : sg_calculate(arena, seen, sign, left->seen, right->seen);
    if (fault) {
        return sg_value_unknown(arena, "%s%s%s", fault, result.pitfall ? "; " : "",
                                result.pitfall ? result.pitfall->message : "");
    }
    result.meant = meant;
    result.seen = seen;
    const bool truncates = sign == '\\' || (sg_type_is_whole(result.type) &&
                                            sg_arena_is_in(arena, SG_WITH_INTEGER_DIVISION));
    if (!sg_number_is_whole(seen) && truncates && result.is_type_doubtful) {
        return sg_value_unknown(arena, "this divides whole numbers whose type is not known");
    }
    const bool wraps = result.type == SG_UNSIGNED_TYPE &&
                       (fmpq_sgn(left->seen->re) < 0 || fmpq_sgn(right->seen->re) < 0);
    if (!sg_number_is_whole(seen) && truncates) {
        truncate_quotient(arena, &result, sign, left, right);
    } else if (result.type == SG_WHOLE_TYPE && !truncates &&
               (sign == '/' || !sg_number_is_whole(seen))) {
        result.type = SG_DOUBLE_TYPE;
    }
    return wraps || is_out_of_range(arena, &result)
               ? sg_value_unknown(arena, "%s", overflows)
               : finish_scalar(arena, sg_value_copy(arena, &result));
}

/* A new list of the same shape, whose entries the caller replaces. */
static sg_value *list_like(sg_arena *arena, const sg_value *list) {
    sg_items items = {0};
    sg_items_splice(&items, list);
    sg_value *copy = sg_items_finish(arena, &items);
    copy->line = list->line;
    copy->is_array = list->is_array;
    copy->is_column = list->is_column;
    copy->is_partial = list->is_partial;
    copy->base = list->base;
    return copy;
}

static bool is_plain_list(const sg_arena *arena, const sg_value *value) {
    return sg_arena_is_in(arena, SG_PYTHON) && value->kind == SG_LIST && !value->is_array;
}

static const sg_value *combine_lists(sg_arena *arena, char sign, const sg_value *left,
                                     const sg_value *right) {
    const sg_value *list = left->kind == SG_LIST ? left : right;
    const sg_value *other = left->kind == SG_LIST ? right : left;
    sg_items joined = {0};
    int times = 0;
    if (left->is_partial || right->is_partial) {
        return sg_value_unknown(arena, "a list has entries that are not known");
    }
    if (is_plain_list(arena, list) && sign == '+' && is_plain_list(arena, other)) {
        sg_items_splice(&joined, left);
        sg_items_splice(&joined, right);
        return sg_items_finish(arena, &joined);
    }
    if (is_plain_list(arena, list) && sign == '*' && other->type == SG_WHOLE_TYPE &&
        sg_value_get_whole(&times, other)) {
        for (int i = 0; i < times && i <= SG_MOST_ITEMS; i++) {
            sg_items_splice(&joined, list);
        }
        return sg_items_finish(arena, &joined);
    }
    if (sg_arena_is_in(arena, SG_C_FAMILY) && (sign == '+' || sign == '-') &&
        other->kind == SG_SCALAR && (sg_type_is_whole(other->type) || other->is_bare)) {
        return sg_value_unknown(arena, "splitgen cannot follow a pointer into a list");
    }
    if (other->kind == SG_LIST &&
        (other->depth != list->depth ||
         (other->is_column != list->is_column && sg_arena_is_in(arena, SG_MATLAB | SG_JULIA)))) {
        return sg_value_unknown(arena, "splitgen does not combine lists of different shapes");
    }
    if (other->kind == SG_LIST && other->count != list->count) {
        return sg_value_unknown(arena,
                                "lists of %d and %d entries cannot be combined entry by entry",
                                left->count, right->count);
    }
    sg_value *result = list_like(arena, list);
    result->is_array = true;
    result->base = arena->language->first_index;
    for (int i = 0; i < result->count && !sg_arena_is_exhausted(arena); i++) {
        result->items[i] =
            sg_value_combine(arena, sign, left->kind == SG_LIST ? left->items[i] : left,
                             right->kind == SG_LIST ? right->items[i] : right);
        result->depth = FLINT_MAX(result->depth, result->items[i]->depth + 1);
    }
    return result;
}

const sg_value *sg_value_combine(sg_arena *arena, char sign, const sg_value *left,
                                 const sg_value *right) {
    arena->work++;
    for (int i = 0; i < 2; i++) {
        const sg_value *operand = i == 0 ? left : right;
        if (operand->kind != SG_SCALAR && operand->kind != SG_LIST) {
            return sg_value_as_unknown(arena, operand);
        }
    }
    if (sg_arena_is_exhausted(arena)) {
        return sg_value_unknown(arena, "the limit of operations is reached");
    }
    return (left->kind == SG_LIST || right->kind == SG_LIST ? combine_lists : combine_scalars)(
        arena, sign, left, right);
}

const sg_value *sg_value_negate(sg_arena *arena, const sg_value *value) {
    if (is_plain_list(arena, value)) {
        return sg_value_unknown(arena, "a Python list cannot be negated; make it an array");
    }
    return sg_value_combine(arena, '*', value, sg_value_whole(arena, -1));
}

static const sg_number *conjugate(sg_arena *arena, const sg_number *number) {
    sg_number *result = sg_arena_number(arena);
    sg_number_set(result, number);
    fmpq_neg(result->im, result->im);
    return result;
}

const sg_value *sg_value_conjugate(sg_arena *arena, const sg_value *value) {
    arena->work++;
    if (value->kind == SG_SCALAR && !sg_number_is_real(value->meant)) {
        sg_value *result = sg_value_copy(arena, value);
        result->meant = conjugate(arena, value->meant);
        result->seen = value->seen == value->meant ? result->meant : conjugate(arena, value->seen);
        return result;
    }
    if (value->kind != SG_LIST || sg_arena_is_exhausted(arena)) {
        return value;
    }
    sg_value *result = list_like(arena, value);
    for (int i = 0; i < result->count; i++) {
        result->items[i] = sg_value_conjugate(arena, value->items[i]);
    }
    return result;
}

const sg_value *sg_value_apply(sg_arena *arena, sg_ball_function *function, const sg_value *value) {
    if (!sg_value_is_constant(value)) {
        return sg_value_as_unknown(arena, value);
    }
    sg_number *meant = sg_arena_number(arena);
    sg_number *seen = value->seen == value->meant ? meant : sg_arena_number(arena);
    const char *fault = sg_calculate_function(arena, meant, function, value->meant);
    fault =
        fault || seen == meant ? fault : sg_calculate_function(arena, seen, function, value->seen);
    if (fault) {
        return sg_value_unknown(arena, "%s", fault);
    }
    sg_value *result = sg_value_number(
        arena, meant, value->type == SG_SINGLE_TYPE ? SG_SINGLE_TYPE : SG_DOUBLE_TYPE);
    result->seen = seen;
    result->pitfall = value->pitfall;
    result->assumption = value->assumption;
    result->is_irrational = true;
    result->is_single_by_choice = value->is_single_by_choice;
    return finish_scalar(arena, result);
}

const sg_value *sg_value_convert(sg_arena *arena, const sg_value *value, sg_type type) {
    if (type == SG_UNTYPED || (value->kind != SG_SCALAR && value->kind != SG_LIST) ||
        sg_arena_is_exhausted(arena)) {
        return value;
    }
    if (value->kind == SG_SCALAR && !value->is_bare &&
        (type == SG_OTHER_TYPE || (sg_type_is_whole(type) && value->power != 0))) {
        return sg_value_unknown(arena, "a number is given a type that splitgen does not follow");
    }
    sg_value *result =
        value->kind == SG_LIST ? list_like(arena, value) : sg_value_copy(arena, value);
    for (int i = 0; i < result->count; i++) {
        result->items[i] = sg_value_convert(arena, value->items[i], type);
    }
    result->key = value->key;
    result->is_from_variable = value->is_from_variable;
    result->type = type;
    result->is_type_doubtful = false;
    result->is_single_by_choice = type == SG_SINGLE_TYPE;
    if (sg_value_is_constant(value) && sg_type_is_whole(type)) {
        truncate_to_whole(arena, result, false, brief_number(arena, value->seen),
                          "because it is stored as an integer; use a floating-point type");
    } else if (value->kind == SG_SCALAR && type == SG_SINGLE_TYPE) {
        result =
            sg_value_as_single(arena, result, "the type is single precision", "make it double");
    }
    return sg_value_is_constant(result) && is_out_of_range(arena, result)
               ? sg_value_unknown(arena, "%s", overflows)
               : result;
}
