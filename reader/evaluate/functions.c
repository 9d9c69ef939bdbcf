/* The functions and constants that tables are written with, under the names of all languages. */
#include "reader/evaluate/evaluator.h"

#include "base/memory.h"

#include <string.h>

typedef struct {
    sg_environment *env;
    sg_arena *arena;
    const char *written;      /* the last part of the name, */
    const char *name;         /* and that in lower case */
    const sg_value *operands; /* the arguments that are no types or options */
    const sg_value *first;    /* of these */
    sg_type type;             /* that an argument names */
    const sg_value *order;    /* the option of that name, or NULL */
} function_call;

/* Returns NULL if the arguments do not fit. */
typedef const sg_value *builtin_function(const function_call *at);

static bool is_flat(const sg_value *list) {
    return sg_value_is_sequence(list) && list->depth <= 1;
}

static const sg_value *with_arithmetic(sg_arena *arena, const sg_value *list, bool is_array) {
    sg_value *copy = sg_value_copy(arena, list);
    copy->is_array = is_array;
    copy->key = NULL;
    return copy;
}

static const sg_value *make_list(const function_call *at) {
    /* Julia's Vector(undef, 2) and C++'s vector(2, 0.5) are given a length, and no entries. */
    int count = 0;
    if (at->first->is_bare && strcmp(at->first->text, "undef") == 0) {
        return at->operands->count == 2 && sg_value_get_whole(&count, at->operands->items[1]) &&
                       count <= SG_MOST_ITEMS
                   ? sg_value_repeat(at->arena,
                                     sg_value_unknown(at->arena, "an entry is never set"), count)
                   : NULL;
    }
    if (at->operands->count > 1 &&
        (at->first->kind == SG_LIST || sg_is_in(at->env, SG_PYTHON) ||
         (sg_is_in(at->env, SG_CPP) && strcmp(at->written, "vector") == 0))) {
        return NULL;
    }
    const sg_value *list =
        sg_value_convert(at->arena, at->operands->count > 1 ? at->operands : at->first, at->type);
    const bool is_array = sg_word_in(at->name, "copy deepcopy")
                              ? list->is_array
                              : !sg_word_in(at->name, "list tuple tolist");
    /* Vector(3) has three entries. */
    return list->kind == SG_LIST || (sg_is_in(at->env, SG_PYTHON) && sg_value_is_constant(list))
               ? with_arithmetic(at->arena, list, is_array)
               : NULL;
}

static const sg_value *sum(const function_call *at) {
    const sg_value *total = sg_value_whole(at->arena, 0);
    for (int i = 0; i < at->first->count; i++) {
        total = sg_value_combine(at->arena, '+', total, at->first->items[i]);
    }
    return is_flat(at->first) ? total : NULL;
}

static const sg_value *length(const function_call *at) {
    const bool is_shape = sg_is_in(at->env, SG_MATLAB | SG_JULIA) && strcmp(at->name, "size") == 0;
    return is_flat(at->first) && !is_shape
               ? sg_value_convert(at->arena, sg_value_whole(at->arena, at->first->count),
                                  sg_is_in(at->env, SG_WITH_BRACES) ? SG_UNSIGNED_TYPE : SG_UNTYPED)
               : NULL;
}

static const sg_value *reverse(const function_call *at) {
    const sg_value *list = at->first;
    if (!is_flat(list) || sg_is_in(at->env, SG_WITH_BRACES) ||
        (sg_is_in(at->env, SG_PYTHON) && strcmp(at->name, "reverse") == 0)) {
        return NULL;
    }
    if (sg_is_in(at->env, SG_MATLAB) &&
        strcmp(at->name, list->is_column ? "fliplr" : "flipud") == 0) {
        return list;
    }
    sg_value *reversed = sg_value_copy(
        at->arena,
        sg_subscript_read(at->arena, list,
                          sg_value_range(at->arena, list->base + list->count - 1, list->base, -1)));
    reversed->is_array = strcmp(at->name, "reversed") != 0;
    reversed->is_from_variable = false;
    return reversed;
}

static const sg_value *join(const function_call *at) {
    const sg_value *parts =
        at->operands->count == 1 && at->first->kind == SG_LIST ? at->first : at->operands;
    sg_items items = {0};
    bool is_known = true;
    for (int i = 0; i < parts->count; i++) {
        sg_items_splice(&items, parts->items[i]);
        is_known &= is_flat(parts->items[i]) || sg_value_is_constant(parts->items[i]);
    }
    const sg_value *joined = with_arithmetic(at->arena, sg_items_finish(at->arena, &items), true);
    const bool has_axis =
        sg_is_in(at->env, SG_PYTHON) && *at->name == 'c' && at->operands->count > 1;
    return is_known && !has_axis ? joined : NULL;
}

static const sg_value *zeros(const function_call *at) {
    int count = 1;
    int longest = 1;
    for (int i = 0; i < at->operands->count; i++) {
        int size = 0;
        if (!sg_value_get_whole(&size, at->operands->items[i]) || size > SG_MOST_ITEMS ||
            size < 1 || (count > 1 && size > 1) ||
            (sg_is_in(at->env, SG_MATLAB) && at->operands->count == 1)) {
            return at->type == SG_UNTYPED || at->type == SG_DOUBLE_TYPE
                       ? NULL
                       : sg_value_unknown(at->arena, "the length of a list is not known");
        }
        count *= size;
        longest = size > 1 ? i : longest;
    }
    const sg_value *entry = sg_value_whole(at->arena, *at->name == 'o');
    sg_value *list = sg_value_repeat(
        at->arena,
        sg_value_convert(at->arena, entry, at->type == SG_UNTYPED ? SG_DOUBLE_TYPE : at->type),
        count);
    list->is_array = true;
    list->is_column = longest == 0 && sg_is_in(at->env, SG_MATLAB);
    list->type = at->type;
    return list;
}

/* Into a matrix, which Python fills by rows and the others by columns, unless `order` turns that.
 */
static const sg_value *reshape(const function_call *at) {
    const sg_value *shape = at->operands->count == 2 ? at->operands->items[1] : at->operands;
    const int skipped = shape == at->operands;
    int sizes[2] = {0, 0};
    int first_axis = sg_arena_is_in(at->arena, SG_PYTHON) ? 2 : 1;
    const sg_value *order = at->order;
    if (!is_flat(at->first) || shape->count != 2 + skipped ||
        !sg_value_get_whole(&sizes[0], shape->items[skipped]) ||
        !sg_value_get_whole(&sizes[1], shape->items[skipped + 1]) || sizes[0] < 1 ||
        (long)sizes[0] * sizes[1] != at->first->count ||
        (order && (order->count != 2 || !sg_value_get_whole(&first_axis, order->items[0])))) {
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
    for (int i = 0; i < at->operands->count; i++) {
        if (!sg_is_in(at->env, SG_PYTHON) ||
            !sg_value_get_whole(&bounds[i + (at->operands->count == 1)], at->operands->items[i])) {
            return NULL;
        }
    }
    return sg_value_range(at->arena, bounds[0], bounds[1] - (bounds[2] > 0 ? 1 : -1), bounds[2]);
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
                      {"creal", real_part}};

const sg_value *sg_function_constant(sg_arena *arena, const char *name) {
    const char *tail = sg_name_tail(name);
    if (sg_word_in(tail, "pi Pi PI M_PI M_PIl M_PIq \u03c0")) {
        return sg_value_apply(arena, acb_acos, sg_value_whole(arena, -1));
    }
    if (sg_word_in(tail, "M_SQRT2 SQRT_2 sqrt2")) {
        return sg_value_apply(arena, acb_sqrt, sg_value_whole(arena, 2));
    }
    const char *units = sg_arena_is_in(arena, SG_MATLAB) ? "i j" : "im I _Complex_I";
    return sg_word_in(name, units) ? sg_value_imaginary(arena, 1) : NULL;
}

static const sg_value *as_double(const function_call *at, const sg_value *value) {
    return sg_value_convert(at->arena, value, SG_DOUBLE_TYPE);
}

static const sg_value *power(const function_call *at) {
    const sg_value *result =
        sg_value_combine(at->arena, '^', as_double(at, at->first), at->operands->items[1]);
    if (sg_is_in(at->env, SG_RUST) && sg_type_is_whole(at->first->type)) {
        return NULL;
    }
    return sg_value_convert(at->arena, result,
                            sg_is_in(at->env, SG_C_FAMILY) && strcmp(at->name, "powf") == 0
                                ? SG_SINGLE_TYPE
                                : SG_UNTYPED);
}

static const sg_value *invert(const function_call *at, const sg_value *value) {
    return value->kind == SG_LIST ? sg_value_as_unknown(at->arena, value)
                                  : sg_value_combine(at->arena, '/', sg_value_whole(at->arena, 1),
                                                     as_double(at, value));
}

static const sg_value *inverse(const function_call *at) {
    return invert(at, at->first);
}

static const sg_value *root(const function_call *at) {
    return sg_value_is_constant(at->first) && fmpq_sgn(at->first->seen->re) > 0
               ? sg_value_combine(at->arena, '^', as_double(at, at->first),
                                  invert(at, at->operands->items[1]))
               : NULL;
}

static const sg_value *fraction(const function_call *at) {
    if (sg_is_in(at->env, SG_FORTRAN)) {
        return NULL; /* there it is the mantissa */
    }
    return at->operands->count == 2
               ? sg_value_combine(at->arena, '/', as_double(at, at->first), at->operands->items[1])
               : as_double(at, at->first);
}

static const sg_value *conjugate(const function_call *at) {
    return sg_value_conjugate(at->arena, at->first);
}

/* Fortran's real and cmplx give single precision unless they are told a kind. */
static const sg_value *under_kind(const function_call *at, const sg_value *value, int operands) {
    if (at->operands->count > operands) {
        return sg_is_in(at->env, SG_FORTRAN)
                   ? sg_value_convert(at->arena, value, sg_kind_type(at->operands->items[operands]))
                   : NULL;
    }
    if (at->type != SG_UNTYPED || !sg_is_in(at->env, SG_FORTRAN) ||
        !sg_word_in(at->name, "real cmplx float")) {
        return sg_value_convert(at->arena, value,
                                at->type != SG_UNTYPED ? at->type : SG_DOUBLE_TYPE);
    }
    if (value->kind != SG_SCALAR) {
        return NULL;
    }
    const char *cause =
        sg_arena_format(at->arena, "%s without a kind is single precision in Fortran", at->name);
    return sg_value_as_single(at->arena, value, cause, "add kind=kind(1d0)");
}

static const sg_value *make_complex(const function_call *at) {
    sg_arena *arena = at->arena;
    const sg_value *part =
        at->operands->count < 2 ? sg_value_whole(arena, 0) : at->operands->items[1];
    return under_kind(
        at,
        sg_value_combine(arena, '+', at->first,
                         sg_value_combine(arena, '*', sg_value_imaginary(arena, 1), part)),
        2);
}

static bool has_imaginary_part(const sg_value *value) {
    for (int i = 0; i < value->count; i++) {
        if (value->depth > 1 || has_imaginary_part(value->items[i])) {
            return true;
        }
    }
    return value->kind == SG_SCALAR && !sg_number_is_real(value->meant);
}

/* The real part of a complex number keeps its precision. */
static const sg_value *make_real(const function_call *at) {
    return has_imaginary_part(at->first) ? sg_value_apply(at->arena, real_part, at->first)
                                         : under_kind(at, at->first, 1);
}

static const sg_value *kind(const function_call *at) {
    enum { SINGLE_DIGITS = 6, SINGLE_KIND = 4, DOUBLE_KIND = 8 };
    int digits = 0;
    const bool is_single = strcmp(at->name, "kind") == 0
                               ? at->first->type <= SG_SINGLE_TYPE
                               : sg_value_get_whole(&digits, at->first) && digits <= SINGLE_DIGITS;
    return sg_value_whole(at->arena, is_single ? SINGLE_KIND : DOUBLE_KIND);
}

static const sg_value *cast(const function_call *at) {
    return sg_value_convert(at->arena, at->first,
                            at->type != SG_UNTYPED ? at->type : SG_DOUBLE_TYPE);
}

static const sg_value *cast_if_typed(const function_call *at) {
    return at->type != SG_UNTYPED ? cast(at) : NULL;
}

static const sg_value *identity(const function_call *at) {
    return at->first;
}

static const struct {
    const char *names;
    builtin_function *compute;
    int least; /* operands */
    int most;
} functions[] = {
    {"pow powl powq powf powi cpow power sunrpowerr sunrpoweri", power, 2, 2},
    {"inv recip", inverse, 1, 1},
    {"root nthroot", root, 2, 2},
    {"fraction rational ratio", fraction, 1, 2},
    {"conj conjg dconjg conjugate", conjugate, 1, 1},
    {"complex cmplx dcmplx cmplxl complex64 complex128 complexf64", make_complex, 1, 3},
    {"real float dble", make_real, 1, 2},
    {"kind selected_real_kind", kind, 1, 2},
    {"big mpf mpmathify decimal vpa sym convert parse oftype from from_f64 constant", cast, 1, 1},
    {"map astype to cast static_cast", cast_if_typed, 1, 1},
    {"unwrap into", identity, 1, 1},
    {"array asarray tensor list tuple tolist copy deepcopy collect clone to_vec vec vector svector "
     "arr1 iter into_iter vector2d vector3d vector4d",
     make_list, 1, SG_MOST_ITEMS},
    {"sum", sum, 1, 1},
    {"len length size numel", length, 1, 1},
    {"reverse reversed flip fliplr flipud", reverse, 1, 1},
    {"concatenate concat hstack vcat horzcat append", join, 1, SG_MOST_ITEMS},
    {"zeros ones", zeros, 1, 2},
    {"reshape", reshape, 2, 3},
    {"range", range, 1, 3}};

/* Projects have their own conversions, as REAL_C, T and Scalar. */
static const sg_value *guess_cast(const function_call *at) {
    /* R(1) may be an entry of a list that is not known. */
    const bool may_be_index =
        at->first->type == SG_WHOLE_TYPE && sg_is_in(at->env, SG_WITH_ROUND_SUBSCRIPTS);
    const bool may_be_flow = strlen(at->written) == 1 && *at->written != 'T' &&
                             *at->written != 'F' && sg_is_in(at->env, SG_WITH_BRACES);
    if (!sg_word_suggests_real(at->written) || may_be_index || may_be_flow ||
        !sg_value_is_constant(at->first)) {
        return NULL;
    }
    sg_value *value = sg_value_copy(at->arena, as_double(at, at->first));
    value->assumption = sg_arena_format(
        at->arena, "%.60s() is not known, and is read as a type conversion", at->written);
    return value;
}

static const sg_value *call_on_one(const function_call *at) {
    /* C's abs takes an int. */
    if (strcmp(at->name, "abs") == 0 &&
        (sg_is_in(at->env, SG_C_FAMILY) || sg_type_is_whole(at->first->type))) {
        return NULL;
    }
    for (int i = 0; i < SG_COUNT(ball_functions); i++) {
        if (sg_word_in(at->name, ball_functions[i].names)) {
            return sg_value_apply(at->arena, ball_functions[i].function, at->first);
        }
    }
    if (sg_word_in(at->name, "sqrtf cbrtf")) {
        return sg_value_apply(at->arena, *at->name == 's' ? acb_sqrt : cube_root,
                              sg_value_convert(at->arena, at->first, SG_SINGLE_TYPE));
    }
    const sg_type type =
        strcmp(at->name, "sngl") == 0 ? SG_SINGLE_TYPE : sg_type_of_word(at->env, at->written);
    return type != SG_UNTYPED && !(sg_is_in(at->env, SG_FORTRAN) && *at->name == 'f')
               ? sg_value_convert(at->arena, at->first, type)
               : NULL;
}

static const sg_value *call_known(const function_call *at) {
    const int count = at->operands->count;
    const sg_value *result = count == 1 ? call_on_one(at) : NULL;
    for (int i = 0; i < SG_COUNT(functions) && !result; i++) {
        if (sg_word_in(at->name, functions[i].names)) {
            return count >= functions[i].least && count <= functions[i].most
                       ? functions[i].compute(at)
                       : NULL;
        }
    }
    if (strcmp(at->written, "c") == 0 && sg_is_in(at->env, SG_PLAIN_TEXT) && count > 1) {
        return make_list(at); /* as in R */
    }
    return result || count > 1 ? result : guess_cast(at);
}

/* False for an option that may change the result. */
static bool sort_argument(function_call *at, sg_items *operands, const sg_value *argument,
                          bool is_first) {
    const char *word =
        argument->is_bare || argument->kind == SG_STRING ? sg_name_tail(argument->text) : "";
    const sg_type type = sg_type_of_word(at->env, word);
    const bool is_type = argument->key ? strcmp(argument->key, "dtype") == 0
                                       : type != SG_UNTYPED ||
                                             (argument->is_bare && sg_word_suggests_real(word)) ||
                                             (is_first && sg_is_in(at->env, SG_JULIA) &&
                                              sg_word_in(at->name, "convert parse oftype"));
    if (is_type) {
        at->type = type != SG_UNTYPED                                         ? type
                   : argument->kind == SG_STRING && !sg_word_in(word, "d f8") ? SG_OTHER_TYPE
                                                                              : SG_DOUBLE_TYPE;
    } else if (!argument->key || strcmp(argument->key, "shape") == 0) {
        sg_items_add(operands, argument);
    } else if (strcmp(argument->key, "kind") == 0) {
        at->type = sg_kind_type(argument);
    } else if (strcmp(argument->key, "order") == 0) {
        at->order = argument;
    } else {
        return sg_word_in(argument->key, "device requires_grad copy p r");
    }
    return true;
}

const sg_value *sg_function_call(sg_environment *env, const char *name, const sg_value *arguments) {
    sg_arena *arena = &env->arena;
    /* Rust's Complex::new is Complex. */
    const size_t cut =
        strcmp(sg_name_tail(name), "new") == 0 && strchr(name, '.') ? strlen(".new") : 0;
    const char *written =
        sg_name_tail(sg_arena_format(arena, "%.*s", (int)(strlen(name) - cut), name));
    char lower[SG_LONGEST_WORD];
    sg_copy_lower(lower, sizeof lower, written, sizeof lower);
    function_call at = {.env = env, .arena = arena, .written = written, .name = lower};
    if (sg_word_in(lower, "zero one") && sg_arena_is_in(arena, SG_JULIA | SG_RUST)) {
        return as_double(&at, sg_value_whole(arena, *lower == 'o'));
    }
    sg_items operands = {0};
    bool is_plain = true;
    for (int i = 0; i < arguments->count; i++) {
        is_plain &= sort_argument(&at, &operands, arguments->items[i], i == 0);
    }
    at.operands = sg_items_finish(arena, &operands);
    at.first = at.operands->count > 0 ? at.operands->items[0] : NULL;
    return is_plain && at.first ? call_known(&at) : NULL;
}
