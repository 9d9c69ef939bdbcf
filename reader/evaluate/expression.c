#include "reader/evaluate/expression.h"

#include "base/memory.h"
#include "reader/evaluate/arithmetic.h"
#include "reader/evaluate/functions.h"
#include "reader/evaluate/parser.h"
#include "reader/name.h"

#include <stdlib.h>
#include <string.h>

static const sg_value *parse_number(sg_arena *arena, const char *text, bool is_whole) {
    sg_number *number = sg_arena_number(arena);
    sg_error error;
    if (sg_number_parse(number, text, &error) != SG_OK) {
        return sg_value_unknown(arena, "%s", error.message);
    }
    arena->work += (long)fmpq_height_bits(number->re) / FLINT_BITS;
    return sg_value_number(arena, number, is_whole ? SG_WHOLE_TYPE : SG_DOUBLE_TYPE);
}

static const sg_value *single_by_accident(sg_arena *arena, const sg_value *value, const char *cause,
                                          const char *cure) {
    sg_value *single = sg_value_copy(arena, value);
    sg_value_make_single(arena, single, cause, cure);
    return single;
}

static const sg_value *under_kind(sg_environment *env, const sg_value *value,
                                  const sg_token *token) {
    sg_arena *arena = &env->arena;
    if (value->type == SG_WHOLE_TYPE || strpbrk(token->text, "dDqQ")) {
        return value;
    }
    if (*token->suffix == '\0') {
        const size_t length = strcspn(token->text, "eE");
        return single_by_accident(
            arena, value, "a literal without a kind is single precision in Fortran",
            sg_arena_format(arena, "write %.*sd%s and so on", (int)length, token->text,
                            token->text[length] ? token->text + length + 1 : "0"));
    }
    const char *kind = token->suffix + 1;
    return sg_value_convert(arena, value,
                            sg_kind_type(sg_is_digit(*kind)
                                             ? sg_value_whole(arena, strtol(kind, NULL, 10))
                                             : sg_variable_read(env, kind)));
}

static const sg_value *under_suffix(sg_environment *env, const sg_value *value,
                                    const sg_token *token) {
    sg_arena *arena = &env->arena;
    const char *suffix = token->suffix + (*token->suffix == '_');
    if (arena->language->is_fortran && (*token->suffix == '\0' || *token->suffix == '_')) {
        return under_kind(env, value, token);
    }
    if (sg_word_in(suffix, "f F") && arena->language->has_declarations) {
        return single_by_accident(arena, value, "a literal with f is single precision",
                                  sg_arena_format(arena, "write %s and so on", token->text));
    }
    if (sg_word_in(suffix, "f32") || strchr(token->text, 'f')) {
        return sg_value_convert(arena, value, SG_SINGLE_TYPE);
    }
    if (sg_word_in(suffix, "i j I J im")) {
        return parse_number(arena, sg_arena_format(arena, "%si", token->text), false);
    }
    if (sg_word_in(suffix, "f F d D q Q f64 f128 F128") || *token->suffix == '_') {
        return sg_value_convert(arena, value, strpbrk(suffix, "iu") ? SG_UNTYPED : SG_DOUBLE_TYPE);
    }
    if (*suffix == '\0' || sg_word_in(suffix, "l L u U ul UL ll LL i32 i64 u32 u64 usize")) {
        return value;
    }
    sg_value *unknown =
        sg_value_unknown(arena, "'%.40s%.20s' is not a number", token->text, suffix);
    unknown->is_syntax_error = true;
    return unknown;
}

/* The value of a number or a string. A string that holds a number is that number. */
static const sg_value *literal_value(sg_environment *env, const sg_token *token) {
    sg_arena *arena = &env->arena;
    const char *text = token->text;
    if (token->kind == SG_TOKEN_STRING) {
        const bool may_be_number = *text && strchr("+-.0123456789", *text);
        const sg_value *number = may_be_number ? parse_number(arena, text, false) : NULL;
        return number && number->kind == SG_SCALAR
                   ? number
                   : sg_value_copy(arena, &(sg_value){.kind = SG_STRING, .text = text});
    }
    if (strpbrk(text, "xX")) {
        return parse_number(arena, sg_arena_format(arena, "%.17g", strtod(text, NULL)),
                            !strpbrk(text, "pP"));
    }
    if (arena->language->is_c && *text == '0' && text[strspn(text, "01234567")] == '\0') {
        return under_suffix(env, sg_value_whole(arena, strtol(text, NULL, 8)), token);
    }
    char *digits = sg_strdup(text);
    char *julias_exponent = strchr(digits, 'f');
    if (julias_exponent) {
        *julias_exponent = 'e';
    }
    const sg_value *value = parse_number(arena, digits, text[strspn(text, "0123456789")] == '\0');
    sg_free(digits);
    return value->kind == SG_SCALAR ? under_suffix(env, value, token) : value;
}

enum { SUM = 1, PRODUCT, RATIO, SIGNED, POWER };

static const sg_value *parse_above(sg_parser *parser, int level);

static const sg_value *parse_sum(sg_parser *parser) {
    return parse_above(parser, SUM);
}

static const sg_value *parse_arguments(sg_parser *parser) {
    sg_parser inner = sg_parser_enter(parser);
    return sg_parse_list(&inner, '(', parse_sum);
}

const char *sg_take_path(sg_environment *env, int *at, int to) {
    enum { MOST_PARTS = 8 };
    const sg_token *tokens = env->tokens.items;
    const char *path = sg_token_opens_this(&tokens[*at]) ? "this" : tokens[*at].text;
    *at = sg_token_after(tokens, *at);
    for (int parts = 1;
         parts < MOST_PARTS && *at + 1 < to && tokens[*at + 1].kind == SG_TOKEN_NAME &&
         sg_token_in(&tokens[*at], env->arena.language->is_fortran   ? "%"
                                   : env->arena.language->has_tuples ? ". ->"
                                                                     : ". -> ::");
         parts++, *at += 2) {
        const char *part = tokens[*at + 1].text;
        path = sg_word_in(path, "self Self this cls")
                   ? part
                   : sg_arena_format(&env->arena, "%.200s.%.100s", path, part);
    }
    return path;
}

static const sg_value *subscript(sg_parser *parser, const sg_value *list) {
    sg_parser inner = sg_parser_enter(parser);
    inner.subscripted = list;
    const sg_value *indices = sg_parse_indices(&inner, parse_sum);
    if (indices->kind != SG_LIST) {
        return indices;
    }
    for (int i = 0; i < indices->count; i++) {
        if (i > 0 && indices->items[i - 1]->kind == SG_LIST) {
            return sg_value_unknown(parser->arena, "splitgen cannot follow a slice across rows");
        }
        list = sg_subscript_read(parser->arena, list, indices->items[i]);
    }
    return list;
}

static const sg_value *call_method(sg_parser *parser, const char *name, const sg_value *receiver) {
    sg_items all = {0};
    sg_items_add(&all, receiver);
    sg_items_splice(&all, parse_arguments(parser));
    return sg_function_call(parser->arena, name, sg_items_finish(parser->arena, &all));
}

static const sg_value *parse_call(sg_parser *parser, const char *path, sg_type type) {
    sg_environment *env = parser->env;
    const size_t owner_length = (size_t)(sg_name_tail(path) - path);
    if (owner_length > 0) {
        const char *owner = sg_arena_format(parser->arena, "%.*s", (int)owner_length - 1, path);
        const sg_value *receiver = sg_variable_read(env, owner);
        if (!receiver->is_bare) {
            return call_method(parser, sg_name_tail(path), receiver);
        }
    }
    const sg_value *arguments = parse_arguments(parser);
    /* A function that the text defines may do anything. */
    if (sg_variable_find(env, sg_arena_format(parser->arena, "%s()", path))) {
        return sg_function_unevaluated(parser->arena, path, arguments);
    }
    return sg_value_convert(parser->arena, sg_function_call(parser->arena, path, arguments), type);
}

static const sg_value *parse_brackets(sg_parser *parser) {
    const char bracket = *parser->tokens[parser->at].text;
    sg_parser inner = sg_parser_enter(parser);
    const sg_value *list = sg_parse_list(&inner, bracket, parse_sum);
    if (list->kind != SG_LIST) {
        return list;
    }
    const bool is_alone = list->count == 1 && !list->items[0]->key &&
                          !sg_token_in(&parser->tokens[inner.to - 1], ",");
    if (bracket == '(' && list->count == 2 && parser->arena->language->is_fortran) {
        return sg_function_call(parser->arena, "complex", list);
    }
    /* C++ writes std::array with double braces. */
    if (is_alone && (bracket == '(' || (bracket == '{' && list->items[0]->kind == SG_LIST))) {
        sg_value *inside = sg_value_copy(parser->arena, list->items[0]);
        inside->is_unbracketed_sum = false;
        return inside;
    }
    return list;
}

/* A name without a value in front of a list is its type: Float64[1, 2], vec![1, 2], Row{1, 2}. */
static bool is_typed_list(const sg_parser *parser, const char *path) {
    if (sg_parser_sees_group(parser, "{")) {
        return parser->arena->language->blocks == SG_BY_BRACES;
    }
    return sg_parser_sees_group(parser, "[") &&
           (sg_word_in(sg_name_tail(path), "vec array r_") ||
            (parser->arena->language->has_implied_products && *path >= 'A' && *path <= 'Z'));
}

static const sg_value *parse_name(sg_parser *parser) {
    sg_arena *arena = parser->arena;
    if (parser->subscripted && parser->subscripted->kind == SG_LIST &&
        sg_parser_accept(parser, "end")) {
        return sg_value_whole(arena, parser->subscripted->base + parser->subscripted->count - 1);
    }
    const char *path = sg_take_path(parser->env, &parser->at, parser->to);
    const sg_token *next = sg_parser_peek(parser, 0);
    if (next->kind == SG_TOKEN_STRING && !next->follows_space) {
        return parse_above(parser, POWER + 1); /* big"0.1" */
    }
    const sg_type type = sg_parser_take_template(parser);
    if (sg_parser_sees(parser, "::") && !arena->language->has_tuples &&
        sg_parser_peek(parser, 1)->kind == SG_TOKEN_NAME) {
        parser->at++;
        path = sg_arena_format(arena, "%s.%s", path,
                               sg_take_path(parser->env, &parser->at, parser->to));
    }
    parser->at += sg_parser_sees(parser, "! .") && sg_parser_peek(parser, 1)->partner > 0;
    for (const sg_binding *bound = parser->bindings; bound; bound = bound->outer) {
        if (strcmp(bound->name, path) == 0) {
            return bound->value;
        }
    }
    const sg_value *value = sg_variable_read(parser->env, path);
    const bool is_attached = !sg_parser_is_at_gap(parser);
    if (is_attached && sg_parser_sees_group(parser, "(") &&
        !(value->kind == SG_LIST && strchr(arena->language->subscripts, '('))) {
        return value->cause && strchr(arena->language->subscripts, '(')
                   ? subscript(parser, value)
                   : parse_call(parser, path, type);
    }
    if (is_attached && value->is_bare && is_typed_list(parser, path)) {
        const sg_value *list = parse_brackets(parser);
        const bool is_scalar = list->kind == SG_LIST && *next->text != '[' &&
                               (list->count == 1 || strcasestr(path, "complex"));
        return is_scalar                               ? sg_function_call(arena, path, list)
               : strcmp(sg_name_tail(path), "r_") == 0 ? sg_function_call(arena, "hstack", list)
                                                       : list;
    }
    const sg_value *constant = value->is_bare && !sg_variable_find(parser->env, path)
                                   ? sg_function_constant(arena, path)
                                   : NULL;
    return constant ? constant : value;
}

static const sg_value *parse_literal(sg_parser *parser) {
    sg_indices_add(&parser->env->literals, parser->at);
    const sg_token *token = &parser->tokens[parser->at++];
    const sg_value *value = literal_value(parser->env, token);
    const sg_token *next = sg_parser_peek(parser, 0);
    /* On paper, 1/2(x + y) may mean either. */
    const bool is_on_paper = sg_language_is_plain(parser->arena->language) &&
                             (token == parser->tokens || !sg_token_in(token - 1, "/ ^ **"));
    if ((parser->arena->language->has_implied_products || is_on_paper) && !next->follows_space &&
        (next->kind == SG_TOKEN_NAME || sg_token_in(next, "( \u221a"))) {
        return sg_value_combine(parser->arena, '*', value, parse_above(parser, POWER));
    }
    return value;
}

static const sg_value *parse_primary(sg_parser *parser) {
    const sg_token *token = sg_parser_peek(parser, 0);
    if (token->kind == SG_TOKEN_NUMBER || token->kind == SG_TOKEN_STRING) {
        return parse_literal(parser);
    }
    if (token->kind == SG_TOKEN_NAME ||
        (sg_parser_sees_group(parser, "(") && sg_token_opens_this(token))) {
        return parse_name(parser);
    }
    if (sg_token_in(token, ":") && sg_parser_peek(parser, 1)->kind == SG_TOKEN_NAME) {
        parser->at += 2;
        return sg_value_copy(parser->arena, &(sg_value){.kind = SG_STRING, .text = token[1].text});
    }
    return sg_parser_sees_group(parser, "([{") ? parse_brackets(parser) : sg_parser_error(parser);
}

static const sg_value *parse_member(sg_parser *parser, const sg_value *value) {
    const char *name = parser->tokens[parser->at + 1].text;
    parser->at += 2;
    if (sg_parser_sees_group(parser, "(")) {
        return value->kind == SG_SCALAR || value->kind == SG_LIST
                   ? call_method(parser, name, value)
                   : sg_function_unevaluated(parser->arena, name, parse_arguments(parser));
    }
    return value->kind == SG_LIST ? sg_subscript_read(parser->arena, value,
                                                      &(sg_value){.kind = SG_STRING, .text = name})
                                  : sg_value_symbol(parser->arena, name, NULL);
}

static const sg_value *parse_postfix(sg_parser *parser) {
    const sg_value *value = parse_primary(parser);
    while (!sg_parser_is_at_gap(parser) && !sg_arena_is_exhausted(parser->arena)) {
        const sg_token *second = sg_parser_peek(parser, 1);
        if (sg_parser_sees_group(parser, parser->arena->language->subscripts)) {
            value = subscript(parser, value);
        } else if (sg_parser_sees(parser, ". ->") && second->kind == SG_TOKEN_NAME) {
            value = parse_member(parser, value);
        } else if (sg_parser_sees(parser, "as") && second->kind == SG_TOKEN_NAME) {
            parser->at += 2;
            value = sg_value_convert(parser->arena, value, sg_type_of_word(second->text));
        } else if (value->kind == SG_LIST && sg_parser_accept(parser, "' .'")) {
            const bool conjugates = *parser->tokens[parser->at - 1].text != '.';
            sg_value *turned = sg_value_copy(
                parser->arena, conjugates ? sg_value_conjugate(parser->arena, value) : value);
            turned->is_column = !value->is_column;
            value = turned;
        } else {
            break;
        }
    }
    return value;
}

static const sg_value *parse_signed(sg_parser *parser) {
    sg_arena *arena = parser->arena;
    const sg_token *token = sg_parser_peek(parser, 0);
    if (sg_parser_accept(parser, "-")) {
        return sg_value_negate(arena, parse_above(parser, SIGNED));
    }
    if (sg_parser_accept(parser, "+ & new")) {
        return parse_above(parser, SIGNED);
    }
    if (sg_token_in(token, "@") && sg_parser_peek(parser, 1)->kind == SG_TOKEN_NAME) {
        parser->at += 2;
        return parse_above(parser, SIGNED);
    }
    if (sg_parser_accept(parser, "\u221a \u221b")) {
        return sg_function_call(arena, token->text,
                                sg_value_repeat(arena, parse_above(parser, SIGNED), 1));
    }
    const sg_type type = sg_parser_take_cast(parser);
    return type != SG_UNTYPED ? sg_value_convert(arena, parse_above(parser, SIGNED), type)
                              : parse_postfix(parser);
}

/* The level of the binary operator ahead, or 0. */
static int find_operator(char *sign, const sg_parser *parser) {
    const sg_language *language = parser->arena->language;
    *sign = *sg_parser_peek(parser, 0)->text;
    if (sg_parser_is_at_gap(parser)) {
        return 0;
    }
    if (sg_parser_sees(parser, language->powers)) {
        *sign = '^';
        return POWER;
    }
    if (sg_parser_sees(parser, language->floor_divisions)) {
        *sign = '\\';
        return PRODUCT;
    }
    return sg_parser_sees(parser, "+ -")   ? SUM
           : sg_parser_sees(parser, "* /") ? PRODUCT
           : sg_parser_sees(parser, "//")  ? RATIO
                                           : 0;
}

/* 2.0/dp is a typo for 2.0_dp. */
static const sg_value *divide_by_kind(sg_parser *parser, const sg_value *left,
                                      const sg_value *kind) {
    const sg_token *slash = &parser->tokens[parser->at - 2];
    const sg_value *quotient = sg_value_combine(parser->arena, '/', left, kind);
    if (quotient->kind != SG_SCALAR || left->kind != SG_SCALAR) {
        return quotient;
    }
    sg_value *mistyped = sg_value_copy(parser->arena, quotient);
    mistyped->meant = left->meant;
    mistyped->pitfall = sg_pitfall_new(
        parser->arena, false,
        sg_arena_format(parser->arena, "%s/%s divides by a kind parameter; write %s_%s",
                        slash[-1].text, slash[1].text, slash[-1].text, slash[1].text));
    return sg_value_is_constant(mistyped)
               ? mistyped
               : sg_value_unknown(parser->arena, "%s", strchr(mistyped->pitfall->message, ':') + 2);
}

static const sg_value *parse_above(sg_parser *parser, int level) {
    sg_arena *arena = parser->arena;
    if (parser->depth >= SG_MOST_DEPTH || sg_arena_is_exhausted(arena)) {
        parser->at = parser->to;
        return sg_value_unknown(arena, "an expression is nested past the limit of %d",
                                SG_MOST_DEPTH);
    }
    parser->depth++;
    arena->line = parser->at < parser->to ? parser->tokens[parser->at].line : arena->line;
    const sg_value *left = parse_signed(parser);
    char sign = 0;
    for (int found; (found = find_operator(&sign, parser)) >= level;) {
        const int start = ++parser->at;
        /* Powers group from the right, but in MATLAB. */
        const bool groups_left = found != POWER || arena->language->has_orientation;
        const sg_value *right = parse_above(parser, found + groups_left);
        const bool is_kind = sign == '/' && arena->language->is_fortran &&
                             parser->at == start + 1 &&
                             parser->tokens[start - 2].kind == SG_TOKEN_NUMBER &&
                             sg_is_kind_name(parser->tokens[start].text);
        left = is_kind ? divide_by_kind(parser, left, right)
                       : sg_value_combine(arena, sign, left, right);
    }
    parser->depth--;
    return left;
}

static sg_parser begin(sg_environment *env, sg_token_span span) {
    return (sg_parser){.env = env,
                       .arena = &env->arena,
                       .tokens = env->tokens.items,
                       .at = span.from,
                       .to = span.to};
}

const sg_value *sg_evaluate(sg_environment *env, sg_token_span span) {
    const int line = env->arena.line;
    sg_parser parser = begin(env, span);
    const sg_value *list = sg_parse_list(&parser, '\0', parse_sum);
    env->arena.line = line;
    return list->kind != SG_LIST ? list
           : list->count == 1    ? list->items[0]
           : list->count == 0    ? sg_parser_error(&parser)
                                 : list;
}

const sg_value *sg_evaluate_subscript(sg_environment *env, sg_token_span span,
                                      const sg_value *list) {
    sg_parser parser = begin(env, span);
    parser.subscripted = list;
    return sg_parse_indices(&parser, parse_sum);
}
