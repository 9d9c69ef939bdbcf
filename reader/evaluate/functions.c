#include "reader/evaluate/functions.h"

#include "base/memory.h"
#include "reader/evaluate/arithmetic.h"
#include "reader/name.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    sg_arena *arena;
    const char *name;         /* the last part, in lower case */
    const sg_value *given;    /* all arguments */
    const sg_value *operands; /* those that are no types, shapes or options */
    const sg_value *first;    /* of these */
} function_call;

/* Returns NULL if the arguments do not fit. */
typedef const sg_value *builtin_function(const function_call *at);

static const sg_value *with_arithmetic(sg_arena *arena, const sg_value *list, bool is_array) {
    sg_value *copy = sg_value_copy(arena, list);
    copy->is_array = is_array;
    copy->key = NULL;
    return copy;
}

/* NumPy's float is a double. */
static sg_type dtype_of(const sg_value *arguments) {
    for (int i = 1; i < arguments->count; i++) {
        const sg_value *item = arguments->items[i];
        const char *word = item->text ? sg_name_tail(item->text) : "";
        if (sg_word_in(word, "int int32 int64 float32")) {
            return *word == 'i' ? SG_WHOLE_TYPE : SG_SINGLE_TYPE;
        }
    }
    return SG_DOUBLE_TYPE;
}

static const sg_value *make_list(const function_call *at) {
    const bool has_entries = at->first->kind != SG_LIST && at->given->count > 1;
    const sg_value *list = has_entries ? at->given : at->first;
    if (!has_entries && at->given->count > 1 && at->arena->language->joins_lists) {
        list = sg_value_convert(at->arena, list, dtype_of(at->given));
    }
    return with_arithmetic(at->arena, list,
                           sg_word_in(at->name, "copy deepcopy")
                               ? list->is_array
                               : !sg_word_in(at->name, "list tuple tolist"));
}

static const sg_value *sum(const function_call *at) {
    const sg_value *total = sg_value_whole(at->arena, 0);
    for (int i = 0; i < at->first->count; i++) {
        total = sg_value_combine(at->arena, '+', total, at->first->items[i]);
    }
    return at->first->kind == SG_LIST && at->first->depth <= 1 && at->given->count == 1 ? total
                                                                                        : NULL;
}

static const sg_value *length(const function_call *at) {
    const bool is_shape = at->arena->language->has_orientation && strcmp(at->name, "size") == 0;
    return at->first->kind == SG_LIST && !is_shape ? sg_value_whole(at->arena, at->first->count)
                                                   : NULL;
}

static const sg_value *reverse(const function_call *at) {
    const sg_value *list = at->first;
    if (list->kind != SG_LIST || list->depth > 1 || at->given->count > 1) {
        return NULL;
    }
    if (at->arena->language->has_orientation &&
        strcmp(at->name, list->is_column ? "fliplr" : "flipud") == 0) {
        return list;
    }
    sg_items items = {0};
    for (int i = list->count - 1; i >= 0; i--) {
        sg_items_add(&items, list->items[i]);
    }
    sg_value *reversed = sg_items_finish(at->arena, &items);
    reversed->is_array = strcmp(at->name, "reversed") != 0;
    reversed->is_column = list->is_column;
    return reversed;
}

static const sg_value *join(const function_call *at) {
    const sg_value *parts =
        at->given->count == 1 && at->first->kind == SG_LIST ? at->first : at->given;
    sg_items items = {0};
    for (int i = 0; i < parts->count; i++) {
        sg_items_splice(&items, parts->items[i]);
    }
    return with_arithmetic(at->arena, sg_items_finish(at->arena, &items), true);
}

static const sg_value *zeros(const function_call *at) {
    int count = 1;
    int longest = 1;
    for (int i = 0; i < at->operands->count; i++) {
        int size = 0;
        if (!sg_value_get_whole(&size, at->operands->items[i]) || size > SG_MOST_ITEMS ||
            size < 1 || (count > 1 && size > 1)) {
            return NULL;
        }
        count *= size;
        longest = size > 1 ? i : longest;
    }
    const sg_value *entry =
        sg_value_convert(at->arena, sg_value_whole(at->arena, *at->name == 'o'), SG_DOUBLE_TYPE);
    sg_value *list = sg_value_repeat(at->arena, entry, count);
    list->is_array = true;
    list->is_column = longest == 0;
    return list;
}

/* Into a matrix, which Python fills by rows and the others by columns, unless `order` turns that.
 */
static const sg_value *reshape(const function_call *at) {
    const sg_value *shape = at->operands->count == 2 ? at->operands->items[1] : at->operands;
    const int skipped = shape == at->operands;
    int sizes[2] = {0, 0};
    int first_axis = at->arena->language->joins_lists ? 2 : 1;
    const sg_value *order = at->given->items[at->given->count - 1];
    if (at->first->kind != SG_LIST || shape->count != 2 + skipped ||
        !sg_value_get_whole(&sizes[0], shape->items[skipped]) ||
        !sg_value_get_whole(&sizes[1], shape->items[skipped + 1]) || sizes[0] < 1 ||
        (long)sizes[0] * sizes[1] != at->first->count ||
        (order->key && (order->count != 2 || !sg_value_get_whole(&first_axis, order->items[0])))) {
        return NULL;
    }
    sg_items rows = {0};
    for (int i = 0; i < sizes[0]; i++) {
        sg_items row = {0};
        for (int k = 0; k < sizes[1]; k++) {
            sg_items_add(&row,
                         at->first->items[first_axis == 1 ? i + k * sizes[0] : i * sizes[1] + k]);
        }
        sg_items_add(&rows, sg_items_finish(at->arena, &row));
    }
    return with_arithmetic(at->arena, sg_items_finish(at->arena, &rows), true);
}

static const sg_value *range(const function_call *at) {
    int bounds[] = {0, 0, 1};
    for (int i = 0; i < at->given->count; i++) {
        if (i == SG_COUNT(bounds) || !at->arena->language->joins_lists ||
            !sg_value_get_whole(&bounds[i + (at->given->count == 1)], at->given->items[i])) {
            return NULL;
        }
    }
    return sg_value_range(at->arena, bounds[0], bounds[1] - (bounds[2] > 0 ? 1 : -1), bounds[2]);
}

enum { SINGLE_KIND = 4, DOUBLE_KIND = 8 };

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

sg_type sg_type_of_word(const char *word) {
    return sg_word_in(word, "int integer long short unsigned size_t int32_t int64_t uint32_t i32 "
                            "i64 u32 u64 usize Int Int64")
               ? SG_WHOLE_TYPE
           : sg_word_in(word, "float f32 Float32")  ? SG_SINGLE_TYPE
           : sg_word_in(word, "double f64 Float64") ? SG_DOUBLE_TYPE
                                                    : SG_UNTYPED;
}

static void cube_root(acb_t result, const acb_t argument, slong precision) {
    const bool is_negative = acb_is_real(argument) && arb_is_negative(acb_realref(argument));
    acb_mul_si(result, argument, is_negative ? -1 : 1, precision);
    acb_root_ui(result, result, 3, precision);
    acb_mul_si(result, result, is_negative ? -1 : 1, precision);
}

static void absolute(acb_t result, const acb_t argument, slong precision) {
    acb_abs(acb_realref(result), argument, precision);
    arb_zero(acb_imagref(result));
}

static void conjugate(acb_t result, const acb_t argument, slong precision) {
    acb_conj(result, argument);
    acb_set_round(result, result, precision);
}

static void real_part(acb_t result, const acb_t argument, slong precision) {
    acb_set_round_arb(result, acb_realref(argument), precision);
}

static const struct {
    const char *names;
    sg_ball_function *function;
} ball_functions[] = {{"sqrt sqrtl sqrtq dsqrt qsqrt csqrt sunrsqrt \u221a", acb_sqrt},
                      {"cbrt cbrtl cbrtq \u221b", cube_root},
                      {"exp expl expq dexp cexp", acb_exp},
                      {"log logl logq dlog ln", acb_log},
                      {"sin sinl sinq dsin", acb_sin},
                      {"cos cosl cosq dcos", acb_cos},
                      {"tan tanl tanq dtan", acb_tan},
                      {"acos acosl dacos arccos", acb_acos},
                      {"atan atanl datan arctan", acb_atan},
                      {"abs fabs fabsl dabs", absolute},
                      {"conj conjg dconjg conjugate", conjugate},
                      {"creal", real_part}};

const sg_value *sg_function_constant(sg_arena *arena, const char *name) {
    const char *tail = sg_name_tail(name);
    if (sg_word_in(tail, "pi Pi PI M_PI M_PIl M_PIq \u03c0")) {
        return sg_value_apply(arena, acb_acos, sg_value_whole(arena, -1));
    }
    if (sg_word_in(tail, "M_SQRT2 SQRT_2 sqrt2")) {
        return sg_value_apply(arena, acb_sqrt, sg_value_whole(arena, 2));
    }
    if (sg_word_in(name, arena->language->has_orientation ? "i j" : "im I _Complex_I")) {
        return sg_value_imaginary(arena, 1);
    }
    return NULL;
}

static const sg_value *as_double(const function_call *at, const sg_value *value) {
    return sg_value_convert(at->arena, value, SG_DOUBLE_TYPE);
}

static const sg_value *power(const function_call *at) {
    const sg_value *const *items = at->given->items;
    return at->given->count == 2
               ? sg_value_combine(at->arena, '^', as_double(at, items[0]), items[1])
               : NULL;
}

static const sg_value *inverse(const function_call *at) {
    return sg_value_combine(at->arena, '/', sg_value_whole(at->arena, 1), as_double(at, at->first));
}

static const sg_value *root(const function_call *at) {
    if (at->operands->count != 2) {
        return NULL;
    }
    const function_call degree = {.arena = at->arena, .first = at->operands->items[1]};
    return sg_value_combine(at->arena, '^', as_double(at, at->first), inverse(&degree));
}

static const sg_value *fraction(const function_call *at) {
    return at->given->count == 2
               ? sg_value_combine(at->arena, '/', as_double(at, at->given->items[0]),
                                  at->given->items[1])
               : as_double(at, at->first);
}

/* Fortran's real and cmplx give single precision unless they are told a kind. */
static const sg_value *under_kind(const function_call *at, const sg_value *value, int operands) {
    if (!at->arena->language->is_fortran || !sg_word_in(at->name, "real cmplx float")) {
        return as_double(at, value);
    }
    const sg_value *last = at->given->items[at->given->count - 1];
    if (at->given->count > operands || (last->key && strcmp(last->key, "kind") == 0)) {
        return sg_value_convert(at->arena, value, sg_kind_type(last));
    }
    if (value->kind != SG_SCALAR) {
        return sg_value_as_unknown(at->arena, value);
    }
    sg_value *single = sg_value_copy(at->arena, value);
    sg_value_make_single(
        at->arena, single,
        sg_arena_format(at->arena, "%s without a kind is single precision in Fortran", at->name),
        "add kind=kind(1d0)");
    return single;
}

static const sg_value *make_complex(const function_call *at) {
    sg_arena *arena = at->arena;
    if (at->given->count < 2 || (at->given->items[1]->key && arena->language->is_fortran)) {
        return under_kind(at, at->first, 2);
    }
    const sg_value *unit = sg_value_imaginary(arena, 1);
    return under_kind(at,
                      sg_value_combine(arena, '+', at->given->items[0],
                                       sg_value_combine(arena, '*', unit, at->given->items[1])),
                      2);
}

static const sg_value *make_real(const function_call *at) {
    const bool is_complex = at->first->kind == SG_SCALAR && !sg_number_is_real(at->first->meant);
    return under_kind(at, is_complex ? sg_value_apply(at->arena, real_part, at->first) : at->first,
                      1);
}

static const sg_value *make_single(const function_call *at) {
    return sg_value_convert(at->arena, at->first, SG_SINGLE_TYPE);
}

static const sg_value *make_whole(const function_call *at) {
    return sg_value_convert(at->arena, at->first, SG_WHOLE_TYPE);
}

static const sg_value *kind(const function_call *at) {
    enum { SINGLE_DIGITS = 6 };
    int digits = 0;
    const bool is_single = strcmp(at->name, "kind") == 0
                               ? at->first->type == SG_SINGLE_TYPE
                               : sg_value_get_whole(&digits, at->first) && digits <= SINGLE_DIGITS;
    return sg_value_whole(at->arena, is_single ? SINGLE_KIND : DOUBLE_KIND);
}

static const sg_value *cast(const function_call *at) {
    return at->operands->count == 1 ? as_double(at, at->first) : NULL;
}

static const struct {
    const char *names;
    builtin_function *compute;
} functions[] = {
    {"pow powl powq powf powi cpow power sunrpowerr sunrpoweri", power},
    {"inv recip", inverse},
    {"root nthroot", root},
    {"fraction rational ratio", fraction},
    {"complex cmplx dcmplx cmplxl complex64 complex128 complexf64", make_complex},
    {"real float", make_real},
    {"float32 single sngl", make_single},
    {"int", make_whole},
    {"kind selected_real_kind", kind},
    {"double dble float64 float128 longdouble big bigfloat mpf mpmathify decimal vpa sym convert "
     "parse oftype map from from_f64 unwrap into cast static_cast constant astype to",
     cast},
    {"array asarray tensor list tuple tolist copy deepcopy collect clone to_vec vec vector svector "
     "arr1 iter into_iter",
     make_list},
    {"sum", sum},
    {"len length size numel", length},
    {"reverse reversed flip fliplr flipud", reverse},
    {"concatenate concat hstack vcat horzcat append", join},
    {"zeros ones", zeros},
    {"reshape", reshape},
    {"range", range}};

/* Projects have their own casts, as REAL_C, T and Scalar. */
static const sg_value *guess_cast(const function_call *at, const char *written) {
    const bool looks_like_type = isupper((unsigned char)*written) || strstr(at->name, "real") ||
                                 strstr(at->name, "float") || strstr(at->name, "scalar") ||
                                 strstr(at->name, "const");
    /* W(1) may be an entry of a list that is not known. */
    const bool may_be_index =
        at->first->type == SG_WHOLE_TYPE && strchr(at->arena->language->subscripts, '(');
    if (!looks_like_type || may_be_index || at->given->count != 1 || at->first->key ||
        sg_name_role(written, SG_ROLE_DRIFT, SG_ROLE_KICK) != SG_ROLE_NONE ||
        !sg_value_is_constant(at->first)) {
        return NULL;
    }
    sg_value *value = sg_value_copy(at->arena, as_double(at, at->first));
    value->assumed_cast = written;
    return value;
}

static const sg_value *call_known(const function_call *at, const char *written) {
    for (int i = 0; i < SG_COUNT(ball_functions); i++) {
        if (at->given->count == 1 && sg_word_in(at->name, ball_functions[i].names)) {
            return sg_value_apply(at->arena, ball_functions[i].function, at->first);
        }
    }
    if (at->arena->language->has_declarations && !at->arena->language->is_fortran) {
        if (sg_word_in(written, "sqrtf cbrtf") && at->given->count == 1) {
            return sg_value_apply(at->arena, *written == 's' ? acb_sqrt : cube_root,
                                  make_single(at));
        }
        if (sg_word_in(written, "float powf")) {
            const sg_value *value = *written == 'p' ? power(at) : at->first;
            return value ? sg_value_convert(at->arena, value, SG_SINGLE_TYPE) : NULL;
        }
    }
    for (int i = 0; i < SG_COUNT(functions); i++) {
        if (sg_word_in(at->name, functions[i].names)) {
            return functions[i].compute(at);
        }
    }
    const bool is_from_r = strcmp(written, "c") == 0 && sg_language_is_plain(at->arena->language) &&
                           at->given->count > 1;
    return is_from_r ? make_list(at) : guess_cast(at, written);
}

const sg_value *sg_function_unevaluated(sg_arena *arena, const char *name,
                                        const sg_value *arguments) {
    if (arguments->kind != SG_LIST) {
        return arguments;
    }
    sg_value *call = sg_value_copy(arena, arguments);
    call->kind = SG_CALL;
    call->text = name;
    return call;
}

const sg_value *sg_function_call(sg_arena *arena, const char *name, const sg_value *arguments) {
    if (arguments->kind != SG_LIST || arguments->count == 0) {
        return sg_function_unevaluated(arena, name, arguments);
    }
    /* Rust's Complex::new is Complex. */
    const size_t length =
        strlen(name) -
        (strcmp(sg_name_tail(name), "new") == 0 && strchr(name, '.') ? strlen(".new") : 0);
    const char *written = sg_name_tail(sg_arena_format(arena, "%.*s", (int)length, name));
    char lower[SG_LONGEST_WORD] = "";
    for (size_t i = 0; written[i] && i + 1 < sizeof lower; i++) {
        lower[i] = (char)tolower((unsigned char)written[i]);
    }
    if (sg_word_in(lower, "zero one")) {
        return sg_value_convert(arena, sg_value_whole(arena, *lower == 'o'), SG_DOUBLE_TYPE);
    }
    sg_items operands = {0};
    for (int i = 0; i < arguments->count; i++) {
        if (!arguments->items[i]->key && !arguments->items[i]->is_bare) {
            sg_items_add(&operands, arguments->items[i]);
        }
    }
    function_call at = {arena, lower, arguments, sg_items_finish(arena, &operands),
                        arguments->items[0]};
    at.first = at.operands->count > 0 && arguments->count > 1 && !sg_word_in(lower, "real float")
                   ? at.operands->items[0]
                   : at.first;
    const sg_value *result = call_known(&at, written);
    return result ? result : sg_function_unevaluated(arena, name, arguments);
}
