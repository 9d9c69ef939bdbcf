#include "reader/evaluate/declaration.h"

#include "reader/evaluate/assignment.h"
#include "reader/evaluate/expression.h"
#include "reader/evaluate/functions.h"
#include "reader/evaluate/literal.h"
#include "reader/evaluate/update.h"

#include <stdlib.h>
#include <strings.h>

typedef struct {
    sg_type type;
    int base;
    int names;       /* the token at which they begin; 0 if this is no declaration */
    bool is_complex; /* one such number, in C++ */
} specifier;

/* The 0 of a(0:3). */
static int lower_bound(sg_script *script, int bracket, int fallback) {
    const sg_token *tokens = script->tokens.items;
    const int colon = sg_token_find(tokens, (sg_span){bracket + 1, tokens[bracket].partner}, ":");
    if (colon < tokens[bracket].partner && colon > bracket + 1) {
        sg_value_get_whole(&fallback, sg_evaluate(script, (sg_span){bracket + 1, colon}));
    }
    return abs(fallback) < SG_MOST_ITEMS ? fallback : 1;
}

static specifier specify_fortran(sg_script *script, sg_span span) {
    const sg_token *tokens = script->tokens.items;
    const sg_token *word = &tokens[span.from];
    const int colons = sg_token_find(tokens, span, "::");
    int at = span.from + 1 + sg_token_in(word + 1, "precision complex");
    if (!sg_token_in(word, "real double doubleprecision integer complex dimension character") ||
        at >= span.to || sg_token_in(&tokens[at], "=")) {
        return (specifier){0};
    }
    specifier found = {.type = sg_token_in(word, "real complex") ? SG_SINGLE_TYPE
                               : sg_token_in(word, "integer")    ? SG_WHOLE_TYPE
                               : sg_token_in(word, "dimension")  ? SG_UNTYPED
                                                                 : SG_DOUBLE_TYPE,
                       .base = 1};
    const bool has_kind = found.type == SG_SINGLE_TYPE;
    if (tokens[at].partner > 0) {
        found.type = has_kind
                         ? sg_kind_type(sg_evaluate(script, (sg_span){at + 1, tokens[at].partner}))
                         : found.type;
        at = sg_token_after(tokens, at);
    } else if (sg_token_in(&tokens[at], "*") && at + 1 < span.to) {
        const long single_bytes = sg_token_in(word, "complex") ? 8 : 4;
        found.type = has_kind && strtol(tokens[at + 1].text, NULL, 10) != single_bytes
                         ? SG_DOUBLE_TYPE
                         : found.type;
        at += 2;
    }
    const int dimension = sg_token_find(tokens, (sg_span){at, colons}, "dimension");
    if (dimension < colons && tokens[dimension + 1].partner > 0) {
        found.base = lower_bound(script, dimension + 1, 1);
    }
    found.names = colons < span.to ? colons + 1 : at;
    return found;
}

/* The first name that follows a type, and is followed by no other. */
static specifier specify_c(const sg_script *script, sg_span span) {
    const sg_token *tokens = script->tokens.items;
    sg_type type = SG_UNTYPED;
    bool is_deduced = false;
    bool is_complex = false;
    int angles = 0;
    for (int at = span.from; at < span.to; at++) {
        const sg_token *token = &tokens[at];
        angles += sg_token_in(token, "<") - sg_token_in(token, ">");
        const bool is_name = token->kind == SG_TOKEN_NAME;
        if (!is_name && (at == span.from || !(angles > 0 || sg_token_in(token, "> :: *")))) {
            break;
        }
        if (is_name && angles == 0 && at > span.from && !sg_token_in(token - 1, "::") &&
            (at + 1 == span.to || sg_token_in(token + 1, "= [ { ( ,"))) {
            return (specifier){is_deduced           ? SG_UNTYPED
                               : type == SG_UNTYPED ? SG_DOUBLE_TYPE
                                                    : type,
                               0, at, is_complex};
        }
        if (is_name && angles == 0 && at > span.from && sg_token_in(token - 1, "::") &&
            at - 2 > span.from && sg_token_in(token + 1, "= [") && !sg_token_in(token - 3, "::")) {
            return (specifier){type == SG_UNTYPED ? SG_DOUBLE_TYPE : type, 0, at, is_complex};
        }
        is_complex |= is_name && angles == 0 && strcasecmp(token->text, "complex") == 0;
        is_deduced |= sg_token_in(token, "auto let var");
        type = is_name ? FLINT_MAX(type, sg_type_of_word(token->text)) : type;
    }
    return (specifier){0};
}

/* C++ also initializes with x{1}, x(0.5) and z(0.5, 0.25); but x(3) may give a length, and a
 * function is declared so. */
static const sg_value *initial_value(sg_script *script, sg_span rest, specifier declared,
                                     bool is_array) {
    const sg_token *first = &script->tokens.items[rest.from];
    if (rest.from >= rest.to || !sg_token_in(first, "= { (")) {
        return NULL;
    }
    const sg_value *value =
        sg_evaluate(script, (sg_span){rest.from + sg_token_in(first, "="), rest.to});
    if (sg_token_in(first, "=") || is_array) {
        return value;
    }
    if (declared.is_complex && value->kind == SG_LIST && value->count == 2) {
        return sg_function_call(&script->arena, "complex", value);
    }
    if (sg_token_in(first, "(") && !sg_token_in(first + 1, "{")) {
        return sg_value_is_constant(value) && value->type != SG_WHOLE_TYPE ? value : NULL;
    }
    return value->kind == SG_LIST && value->count == 1 ? value->items[0] : value;
}

static void read_declarator(sg_script *script, sg_span span, specifier declared) {
    const sg_token *tokens = script->tokens.items;
    const bool is_fortran = script->arena.language->is_fortran;
    int at = span.from + sg_token_in(&tokens[span.from], "*");
    if (at >= span.to || tokens[at].kind != SG_TOKEN_NAME) {
        return;
    }
    script->arena.line = tokens[at].line;
    const char *name = tokens[at++].text;
    const int after_name = at;
    for (;
         at < span.to && tokens[at].partner > 0 && sg_token_in(&tokens[at], is_fortran ? "(" : "[");
         at = sg_token_after(tokens, at)) {
        declared.base = is_fortran ? lower_bound(script, at, 1) : 0;
    }
    sg_store_begin(script);
    const sg_value *value =
        initial_value(script, (sg_span){at, span.to}, declared, at > after_name);
    if (at < span.to) {
        sg_update_read(script, (sg_span){after_name - 1, at}, (sg_span){at + 1, span.to});
    }
    if (value && value->kind == SG_LIST) {
        sg_value *based = sg_value_copy(&script->arena, value);
        based->base = declared.base;
        value = based;
    }
    if (declared.type == SG_UNTYPED && script->arena.language->is_fortran) { /* DIMENSION */
        const sg_variable *old = sg_script_find(script, name);
        declared.type = old ? old->type : sg_script_undeclared_type(script, name);
    }
    sg_store_declare(script, name, declared.type, value, tokens[span.to - 1].line)->base =
        declared.base;
}

/* 2*0.5 is two entries here. */
static const sg_value *data_values(sg_script *script, sg_span span) {
    const sg_token *tokens = script->tokens.items;
    sg_items items = {0};
    for (int at = span.from, end; at < span.to; at = end + 1) {
        end = sg_token_find(tokens, (sg_span){at, span.to}, ",");
        const bool is_repeated =
            at + 2 < end && tokens[at].kind == SG_TOKEN_NUMBER && sg_token_in(&tokens[at + 1], "*");
        const long times = is_repeated ? strtol(tokens[at].text, NULL, 10) : 1;
        const sg_value *value = sg_evaluate(script, (sg_span){at + 2 * is_repeated, end});
        for (long i = 0; i < times && items.count <= SG_MOST_ITEMS; i++) {
            sg_items_add(&items, value);
        }
    }
    return sg_items_finish(&script->arena, &items);
}

static void store_data(sg_script *script, sg_span targets, const sg_value *values, int last_line) {
    const sg_token *tokens = script->tokens.items;
    if (sg_token_find(tokens, targets, ",") == targets.to) {
        /* The first name in (a(i), i = 1, 3). */
        const bool is_loop = tokens[targets.from].partner > 0;
        sg_store_target(script, is_loop ? (sg_span){targets.from + 1, targets.from + 2} : targets,
                        values->count == 1 ? values->items[0] : values, last_line);
        return;
    }
    int count = 0;
    for (int at = targets.from; at < targets.to; count++) {
        at = sg_token_find(tokens, (sg_span){at, targets.to}, ",") + 1;
    }
    for (int i = 0, at = targets.from; i < count; i++) {
        const int end = sg_token_find(tokens, (sg_span){at, targets.to}, ",");
        sg_store_target(script, (sg_span){at, end},
                        count == values->count
                            ? values->items[i]
                            : sg_value_unknown(&script->arena, "this DATA statement fills several "
                                                               "arrays at once; give each its own"),
                        last_line);
        at = end + 1;
    }
}

static void read_data(sg_script *script, sg_span span) {
    const sg_token *tokens = script->tokens.items;
    for (int at = span.from; at < span.to;) {
        const int open = sg_token_find(tokens, (sg_span){at, span.to}, "/");
        const int close = sg_token_find(tokens, (sg_span){open + 1, span.to}, "/");
        if (close == span.to) {
            return;
        }
        sg_store_begin(script);
        script->arena.line = tokens[at].line;
        store_data(script, (sg_span){at, open}, data_values(script, (sg_span){open + 1, close}),
                   tokens[close].line);
        at = close + 1 + sg_token_in(&tokens[close + 1], ",");
    }
}

bool sg_declaration_read(sg_script *script, sg_span statement) {
    const sg_language *language = script->arena.language;
    const sg_token *tokens = script->tokens.items;
    if (language->is_fortran && sg_token_in(&tokens[statement.from], "data") &&
        sg_token_find(tokens, statement, "=") == statement.to) {
        read_data(script, (sg_span){statement.from + 1, statement.to});
        return true;
    }
    const specifier declared = !language->has_declarations ? (specifier){0}
                               : language->is_fortran      ? specify_fortran(script, statement)
                                                           : specify_c(script, statement);
    for (int at = declared.names, end; declared.names > 0 && at < statement.to; at = end + 1) {
        end = sg_token_find(tokens, (sg_span){at, statement.to}, ",");
        /* A comma may also stand among the arguments of a template. */
        while (end + 2 < statement.to && sg_token_in(&tokens[end + 2], ">")) {
            end = sg_token_find(tokens, (sg_span){end + 1, statement.to}, ",");
        }
        read_declarator(script, (sg_span){at, end}, declared);
    }
    return declared.names > 0;
}

static bool has_arithmetic(const sg_token *tokens, sg_span span) {
    for (int i = span.from; i < span.to; i++) {
        if (sg_token_in(&tokens[i], "+ - * / ? ,")) {
            return true;
        }
    }
    return false;
}

void sg_declaration_read_macro(sg_script *script, sg_span rest) {
    const sg_token *tokens = script->tokens.items;
    const sg_token *name = &tokens[rest.from];
    if (rest.from + 1 >= rest.to || name->kind != SG_TOKEN_NAME) {
        return;
    }
    if (name[1].partner > 0 && !name[1].follows_space) {
        if (has_arithmetic(tokens, rest)) {
            sg_script_add(script, sg_arena_format(&script->arena, "%s()", name->text));
        }
        return;
    }
    sg_value *value =
        sg_value_copy(&script->arena, sg_evaluate(script, (sg_span){rest.from + 1, rest.to}));
    for (int at = rest.from + 1; at + 1 < rest.to; at = sg_token_after(tokens, at)) {
        const bool ends_operand = tokens[at].kind != SG_TOKEN_SIGN || tokens[at].partner > 0;
        const int next = sg_token_after(tokens, at);
        value->is_open_sum |= ends_operand && next < rest.to && sg_token_in(&tokens[next], "+ -");
    }
    sg_store_declare(script, name->text, SG_UNTYPED, value, tokens[rest.to - 1].line)->is_local =
        false;
}
