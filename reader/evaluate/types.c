/* The types of the languages, as far as they change a number: integers, and single precision. */
#include "reader/evaluate/evaluator.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum { SINGLE_KIND = 4 };

static const char single_kinds[] = "sp r4 real32 c_float";

static const char *const type_words[] = {
    [SG_WHOLE_TYPE] = "int integer long signed ssize_t ptrdiff_t int32_t int64_t intptr_t i32 i64 "
                      "isize Int Int32 Int64 int32 int64 int_ intc",
    [SG_UNSIGNED_TYPE] = "unsigned size_t uint uint32_t uint64_t uintptr_t u32 u64 usize UInt "
                         "UInt32 UInt64 uint32 uint64",
    [SG_SINGLE_TYPE] = "f32 Float32 float32 complex64 single",
    [SG_DOUBLE_TYPE] = "double f64 Float64 float64 float128 longdouble __float128 BigFloat "
                       "complex128 doubleprecision",
    [SG_OTHER_TYPE] = "char bool _Bool Bool short int8_t int16_t uint8_t uint16_t i8 i16 u8 "
                      "u16 int8 int16 uint8 uint16 "
                      "float16 Float16 _Float16 logical character"};

sg_type sg_type_of_word(sg_environment *env, const char *word) {
    const sg_variable *defined = sg_variable_find(env, word);
    if (defined && defined->macro) {
        word = defined->macro->end > defined->macro->first ? defined->macro->end[-1].text : "";
    }
    defined = sg_is_in(env, SG_C_FAMILY)
                  ? sg_variable_find(env, sg_arena_format(&env->arena, "%.100s type", word))
                  : NULL;
    if (defined) {
        return defined->value->kind == SG_UNKNOWN ? SG_UNTYPED : defined->declared.type;
    }
    for (sg_type type = SG_WHOLE_TYPE; type <= SG_OTHER_TYPE; type++) {
        if (sg_word_in(word, type_words[type])) {
            return type;
        }
    }
    return strcmp(word, "float") != 0   ? SG_UNTYPED
           : sg_is_in(env, SG_C_FAMILY) ? SG_SINGLE_TYPE
                                        : SG_DOUBLE_TYPE;
}

bool sg_word_suggests_real(const char *word) {
    return sg_word_in(word, "T T1 T2 F R RT FT FP fp fp_t value_type Value Number num_t mpf D "
                            "Decimal Rational") ||
           sg_name_contains(word, "real float scalar double complex") || strstr(word, "CONST");
}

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

static sg_declared read_fortran_type(sg_environment *env, const sg_node *type,
                                     const sg_value *kind) {
    const sg_token *word = type->first;
    sg_declared declared = {.type = sg_type_of_word(env, word->text),
                            .is_real = !sg_token_in(word, "complex dimension type class") &&
                                       !sg_token_in(word + 1, "complex"),
                            .is_constant = sg_token_find(word, type->end, "parameter") < type->end};
    int bytes = 0;
    const bool has_bytes = kind && sg_value_get_whole(&bytes, kind);
    if (sg_token_in(word, "complex") && sg_token_in(word + 1, "*")) {
        declared.type = bytes == 2 * SINGLE_KIND ? SG_SINGLE_TYPE : SG_DOUBLE_TYPE;
    } else if (sg_token_in(word, "real complex")) {
        declared.type = kind ? sg_kind_type(kind) : SG_SINGLE_TYPE;
    } else if (sg_token_in(word, "integer") && has_bytes && bytes < SINGLE_KIND) {
        declared.type = SG_OTHER_TYPE;
    }
    declared.is_doubtful = sg_token_in(word, "type class");
    return declared;
}

sg_declared sg_type_read(sg_environment *env, const sg_node *type, const sg_value *kind) {
    if (sg_is_in(env, SG_FORTRAN)) {
        return read_fortran_type(env, type, kind);
    }
    sg_declared declared = {0};
    bool is_deduced = !sg_is_in(env, SG_C_FAMILY);
    bool is_complex = false;
    int angles = 0;
    for (const sg_token *at = type->first; at < type->end; at++) {
        angles += sg_token_in(at, "<") - sg_token_in(at, ">");
        sg_type own = at->kind == SG_TOKEN_NAME ? sg_type_of_word(env, at->text) : SG_UNTYPED;
        own = own == SG_UNTYPED && at->kind == SG_TOKEN_NAME && sg_word_suggests_real(at->text) &&
                      !strcasestr(at->text, "complex")
                  ? SG_DOUBLE_TYPE
                  : own;
        /* Among the arguments of a template, an integer may be a length or a key. */
        if (own == SG_SINGLE_TYPE || own == SG_DOUBLE_TYPE ||
            (angles == 0 && sg_token_find(type->first, type->end, "( ,") == type->end)) {
            declared.type = FLINT_MAX(declared.type, own);
        }
        declared.is_real |= angles == 0 && sg_token_in(at, "double float");
        declared.is_constant |= sg_token_in(at, "const constexpr");
        declared.is_reference |= sg_token_in(at, "* & && auto");
        is_deduced |= sg_token_in(at, "auto let var");
        is_complex |= strcasestr(at->text, "complex") != NULL;
    }
    declared.is_real &= !is_complex;
    declared.is_doubtful = declared.type == SG_UNTYPED && !is_deduced;
    return declared;
}

const sg_value *sg_value_store(sg_arena *arena, const sg_value *value,
                               const sg_declared *declared) {
    if (value->kind == SG_SCALAR && declared->is_real && !sg_number_is_real(value->seen)) {
        return sg_value_unknown(arena, "a complex number is stored as a real one");
    }
    sg_value *stored = sg_value_copy(
        arena,
        sg_value_convert(arena, value, value->kind == SG_LIST ? SG_UNTYPED : declared->type));
    if (value->kind == SG_LIST && !sg_arena_is_exhausted(arena) &&
        (declared->type != SG_UNTYPED || declared->is_doubtful)) {
        stored->items = sg_arena_alloc(arena, (size_t)value->count * sizeof(const sg_value *));
        for (int i = 0; i < value->count; i++) {
            sg_value *item = sg_value_copy(arena, sg_value_store(arena, value->items[i], declared));
            item->key = value->items[i]->key;
            stored->items[i] = item;
        }
    }
    stored->is_type_doubtful |= declared->is_doubtful && sg_type_is_whole(value->type);
    stored->macro_sign = '\0';
    return stored;
}

static const sg_value *parse_number(sg_arena *arena, const char *text, bool is_whole) {
    sg_number *number = sg_arena_number(arena);
    sg_error error;
    const size_t digits = strspn(text, "0123456789");
    /* The limit on the size of a coefficient does not hold for the parts of a fraction. */
    if (digits > DBL_DIG && digits < SG_MAX_DIGITS &&
        strspn(text + digits, ".0") == strlen(text + digits)) {
        sg_rational_set_decimal(number->re, sg_arena_format(arena, "%.*s", (int)digits, text), 0);
    } else if (sg_number_parse(number, text, &error) != SG_OK) {
        return sg_value_unknown(arena, "%s", error.message);
    }
    arena->work += (long)fmpq_height_bits(number->re) / FLINT_BITS;
    return sg_value_number(arena, number, is_whole ? SG_WHOLE_TYPE : SG_DOUBLE_TYPE);
}

static const sg_value *under_kind(sg_environment *env, const sg_value *value,
                                  const sg_token *token) {
    sg_arena *arena = &env->arena;
    if (value->type == SG_WHOLE_TYPE || strpbrk(token->text, "dDqQ")) {
        return value;
    }
    if (*token->suffix == '\0') {
        const size_t length = strcspn(token->text, "eE");
        return sg_value_as_single(
            arena, value, "a literal without a kind is single precision in Fortran",
            sg_arena_format(arena, "write %.*sd%s and so on", (int)length, token->text,
                            token->text[length] ? token->text + length + 1 : "0"));
    }
    const char *kind = token->suffix + 1;
    return sg_value_convert(arena, value,
                            sg_kind_type(sg_is_digit(*kind)
                                             ? sg_value_whole(arena, strtol(kind, NULL, 10))
                                             : sg_variable_value(env, sg_variable_use(env, kind))));
}

static const sg_value *under_suffix(sg_environment *env, const sg_value *value,
                                    const sg_token *token) {
    sg_arena *arena = &env->arena;
    const char *suffix = token->suffix + (*token->suffix == '_');
    if (sg_arena_is_in(arena, SG_FORTRAN) && (*token->suffix == '\0' || *token->suffix == '_')) {
        return under_kind(env, value, token);
    }
    if (sg_word_in(suffix, "f F") && sg_arena_is_in(arena, SG_C_FAMILY)) {
        return sg_value_as_single(arena, value, "a literal with f is single precision",
                                  sg_arena_format(arena, "write %s and so on", token->text));
    }
    if (sg_word_in(suffix, "i j I J im")) {
        return parse_number(arena, sg_arena_format(arena, "%si", token->text), false);
    }
    const bool is_own = *token->suffix == '_' && (sg_arena_is_in(arena, SG_PLAIN_TEXT) ||
                                                  sg_word_in(suffix, "rt r prt real dp mp"));
    const sg_type type = strchr(token->text, 'f') && !strpbrk(token->text, "xX") ? SG_SINGLE_TYPE
                         : sg_word_in(suffix, "u U ul UL ull ULL lu LU")         ? SG_UNSIGNED_TYPE
                         : sg_word_in(suffix, "f F d D q Q f128 F128") || is_own ? SG_DOUBLE_TYPE
                         : *suffix ? sg_type_of_word(env, suffix)
                                   : SG_UNTYPED;
    if (type != SG_UNTYPED || *suffix == '\0' || sg_word_in(suffix, "l L ll LL")) {
        return sg_value_convert(arena, value, type);
    }
    sg_value *unknown =
        sg_value_unknown(arena, "'%.40s%.20s' is not a number", token->text, token->suffix);
    unknown->is_syntax_error = true;
    return unknown;
}

const sg_value *sg_literal_value(sg_environment *env, const sg_node *literal) {
    sg_arena *arena = &env->arena;
    const char *text = literal->text;
    sg_indices_add(&env->literals, (int)(literal->first - env->tree->tokens.items));
    if (literal->kind == SG_NODE_STRING) {
        const char *start = text + strspn(text, " ");
        const sg_value *number =
            *start && strchr("+-.0123456789", *start) ? parse_number(arena, start, false) : NULL;
        return number && number->kind == SG_SCALAR
                   ? number
                   : sg_value_copy(arena, &(sg_value){.kind = SG_STRING, .text = text});
    }
    const sg_value *value = NULL;
    if (strpbrk(text, "xX")) {
        value = parse_number(arena, sg_arena_format(arena, "%.17g", strtod(text, NULL)),
                             !strpbrk(text, "pP"));
    } else if (sg_arena_is_in(arena, SG_C_FAMILY) && *text == '0' &&
               text[strspn(text, "01234567")] == '\0') {
        value = sg_value_whole(arena, strtol(text, NULL, 8));
    } else {
        const char *f = strchr(text, 'f'); /* Julia's exponent of single precision */
        value = parse_number(
            arena, f ? sg_arena_format(arena, "%.*se%s", (int)(f - text), text, f + 1) : text,
            text[strspn(text, "0123456789")] == '\0');
    }
    return value->kind == SG_SCALAR ? under_suffix(env, value, literal->first) : value;
}
