#include "reader/evaluate/literal.h"

#include "base/memory.h"
#include "reader/evaluate/arithmetic.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { SINGLE_KIND = 4 };

static const char single_kinds[] = "sp r4 real32 c_float";

bool sg_is_kind_name(const char *name) {
    return sg_word_in(name, "dp wp qp dl rk r8 dbl prec real64 real128 c_double") ||
           sg_word_in(name, single_kinds);
}

sg_type sg_kind_type(const sg_value *kind) {
    int bytes = 0;
    const bool is_single = sg_value_get_whole(&bytes, kind)
                               ? bytes == SINGLE_KIND
                               : kind->is_bare && sg_word_in(kind->text, single_kinds);
    return is_single ? SG_SINGLE_TYPE : SG_DOUBLE_TYPE;
}

static const sg_value *parse(sg_arena *arena, const char *text, bool is_whole) {
    sg_number *number = sg_arena_number(arena);
    sg_error error;
    if (sg_number_parse(number, text, &error) != SG_OK) {
        return sg_value_unknown(arena, "%s", error.message);
    }
    arena->work += (long)fmpq_height_bits(number->re) / FLINT_BITS;
    return sg_value_number(arena, number, is_whole ? SG_WHOLE_TYPE : SG_DOUBLE_TYPE);
}

static const sg_value *single_by_slip(sg_arena *arena, const sg_value *value, const char *cause,
                                      const char *cure) {
    sg_value *single = sg_value_copy(arena, value);
    sg_value_make_single(arena, single, cause, cure);
    return single;
}

static const sg_value *under_kind(sg_script *script, const sg_value *value, const sg_token *token) {
    sg_arena *arena = &script->arena;
    if (value->type == SG_WHOLE_TYPE || strpbrk(token->text, "dDqQ")) {
        return value;
    }
    if (*token->suffix == '\0') {
        const size_t length = strcspn(token->text, "eE");
        return single_by_slip(
            arena, value, "a literal without a kind is single precision in Fortran",
            sg_arena_format(arena, "write %.*sd%s and so on", (int)length, token->text,
                            token->text[length] ? token->text + length + 1 : "0"));
    }
    const char *kind = token->suffix + 1;
    return sg_value_convert(arena, value,
                            sg_kind_type(isdigit((unsigned char)*kind)
                                             ? sg_value_whole(arena, strtol(kind, NULL, 10))
                                             : sg_script_read(script, kind)));
}

static const sg_value *under_suffix(sg_script *script, const sg_value *value,
                                    const sg_token *token) {
    sg_arena *arena = &script->arena;
    const char *suffix = token->suffix + (*token->suffix == '_');
    if (arena->language->is_fortran && (*token->suffix == '\0' || *token->suffix == '_')) {
        return under_kind(script, value, token);
    }
    if (sg_word_in(suffix, "f F") && arena->language->has_declarations) {
        return single_by_slip(arena, value, "a literal with f is single precision",
                              sg_arena_format(arena, "write %s and so on", token->text));
    }
    if (sg_word_in(suffix, "f32") || strchr(token->text, 'f')) {
        return sg_value_convert(arena, value, SG_SINGLE_TYPE);
    }
    if (sg_word_in(suffix, "i j I J im")) {
        return parse(arena, sg_arena_format(arena, "%si", token->text), false);
    }
    if (sg_word_in(suffix, "f F d D q Q f64 f128 F128") || *token->suffix == '_') {
        return sg_value_convert(arena, value, strpbrk(suffix, "iu") ? SG_UNTYPED : SG_DOUBLE_TYPE);
    }
    if (*suffix == '\0' || sg_word_in(suffix, "l L u U ul UL ll LL i32 i64 u32 u64 usize")) {
        return value;
    }
    sg_value *garbled =
        sg_value_unknown(arena, "'%.40s%.20s' is not a number", token->text, suffix);
    garbled->is_garbled = true;
    return garbled;
}

const sg_value *sg_literal_value(sg_script *script, const sg_token *token) {
    sg_arena *arena = &script->arena;
    const char *text = token->text;
    if (token->kind == SG_TOKEN_STRING) {
        const bool may_be_number = *text && strchr("+-.0123456789", *text);
        const sg_value *number = may_be_number ? parse(arena, text, false) : NULL;
        return number && number->kind == SG_SCALAR
                   ? number
                   : sg_value_copy(arena, &(sg_value){.kind = SG_STRING, .text = text});
    }
    if (strpbrk(text, "xX")) {
        return parse(arena, sg_arena_format(arena, "%.17g", strtod(text, NULL)),
                     !strpbrk(text, "pP"));
    }
    if (arena->language->is_c && *text == '0' && text[strspn(text, "01234567")] == '\0') {
        return under_suffix(script, sg_value_whole(arena, strtol(text, NULL, 8)), token);
    }
    char *digits = sg_strdup(text);
    char *julias_exponent = strchr(digits, 'f');
    if (julias_exponent) {
        *julias_exponent = 'e';
    }
    const sg_value *value = parse(arena, digits, text[strspn(text, "0123456789")] == '\0');
    sg_free(digits);
    return value->kind == SG_SCALAR ? under_suffix(script, value, token) : value;
}
