#include "reader/evaluate/statement.h"

#include "base/memory.h"
#include "reader/evaluate/arithmetic.h"
#include "reader/evaluate/assignment.h"
#include "reader/evaluate/expression.h"
#include "reader/evaluate/functions.h"
#include "reader/name.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool is_list(sg_environment *env, const char *name) {
    const sg_variable *variable = sg_variable_find(env, name);
    return variable && variable->value->kind == SG_LIST;
}

static void change_list(sg_environment *env, const char *name, const char *method,
                        sg_token_span arguments) {
    sg_arena *arena = &env->arena;
    const sg_variable *variable = sg_variable_find(env, name);
    const bool is_new = variable->value->is_bare && variable->unfollowed_line == 0;
    const sg_value *list = sg_variable_read(env, name);
    sg_items items = {0};
    if (!is_new) {
        sg_items_splice(&items, list);
    }
    if (strcmp(method, "reverse") == 0) {
        sg_items_finish(arena, &items);
        list = sg_function_call(arena, "reversed", sg_value_repeat(arena, list, 1));
    } else {
        const bool spreads = !arena->language->joins_lists
                                 ? !sg_word_in(method, "push_back emplace_back")
                                 : strcmp(method, "extend") == 0;
        (spreads ? sg_items_splice : sg_items_add)(&items, sg_evaluate(env, arguments));
        list = sg_items_finish(arena, &items);
    }
    sg_assign_name(env, name, list, env->tokens.items[arguments.to].line);
}

/* a.append(x), push!(a, x) and the like. */
static bool read_method(sg_environment *env, sg_token_span span) {
    static const char followed[] = "append extend push push_back emplace_back reverse";
    static const char others[] =
        "insert pop pop_back remove sort fill resize swap erase pushfirst prepend clear assign "
        "rotate_left rotate_right";
    const sg_token *tokens = env->tokens.items;
    int at = span.from;
    const char *path = sg_take_path(env, &at, span.to);
    const char *method = sg_name_tail(path);
    const bool is_julias = sg_token_in(&tokens[at], "!");
    at += is_julias;
    if (at >= span.to || tokens[at].partner != span.to - 1 ||
        !(sg_word_in(method, followed) || sg_word_in(method, others))) {
        return false;
    }
    const char *name = is_julias       ? tokens[at + 1].text
                       : method > path ? sg_path_owner(env, path)
                                       : "";
    if (!is_list(env, name) && !(sg_variable_find(env, name) && strstr(method, "_back"))) {
        return false;
    }
    if (sg_word_in(method, followed)) {
        change_list(env, name, method,
                    (sg_token_span){FLINT_MIN(at + 1 + 2 * is_julias, span.to - 1), span.to - 1});
    } else {
        sg_mark_changed(env, name);
    }
    return true;
}

/* A bit for each argument to which the function writes. Julia marks such functions with !. */
static unsigned written_arguments(const char *function, bool is_julias) {
    static const struct {
        const char *names;
        unsigned arguments;
    } writers[] = {{"reverse rotate sort fill fill_n shuffle for_each memcpy memmove memset", 1},
                   {"swap iter_swap", 1 | 2},
                   {"copy copy_n reverse_copy transform partial_sum", 4}};
    for (int i = 0; i < SG_COUNT(writers) && !is_julias; i++) {
        if (sg_word_in(function, writers[i].names)) {
            return writers[i].arguments;
        }
    }
    return is_julias;
}

/* std::reverse(a.begin(), a.end()), circshift!(a, 1) and the like. */
static void mark_arguments(sg_environment *env, sg_token_span span) {
    const sg_token *tokens = env->tokens.items;
    int at = span.from + sg_token_in(&tokens[span.from], "call");
    if (at >= span.to || tokens[at].kind != SG_TOKEN_NAME) {
        return;
    }
    const char *function = sg_name_tail(sg_take_path(env, &at, span.to));
    const bool is_julias = sg_token_in(&tokens[at], "!");
    at += is_julias;
    if (at >= span.to || tokens[at].partner != span.to - 1) {
        return;
    }
    for (unsigned written = written_arguments(function, is_julias); written && at < span.to - 1;
         written /= 2) {
        const int end = sg_token_find(tokens, at + 1, span.to - 1, ",");
        if (written % 2) {
            sg_mark_list_changed(env, (sg_token_span){at + 1, end});
        }
        at = end;
    }
}

/* Follows the change, or marks the list as changed. False if the statement is still to be read. */
static bool read_change(sg_environment *env, sg_token_span statement) {
    if (sg_token_in(&env->tokens.items[statement.from], "del")) {
        const sg_token *last = &env->tokens.items[statement.to - 1];
        if (sg_token_in(last, "]")) {
            sg_mark_list_changed(env, (sg_token_span){statement.from + 1, statement.to});
        }
        return true;
    }
    if (read_method(env, statement)) {
        return true;
    }
    mark_arguments(env, statement);
    return false;
}

typedef struct {
    sg_type type;
    int base;
    int names;       /* the token at which they begin; 0 if this is no declaration */
    bool is_complex; /* one such number, in C++ */
} specifier;

/* The 0 of a(0:3). */
static int lower_bound(sg_environment *env, int bracket, int fallback) {
    const sg_token *tokens = env->tokens.items;
    const int colon = sg_token_find(tokens, bracket + 1, tokens[bracket].partner, ":");
    if (colon < tokens[bracket].partner && colon > bracket + 1) {
        sg_value_get_whole(&fallback, sg_evaluate(env, (sg_token_span){bracket + 1, colon}));
    }
    return abs(fallback) < SG_MOST_ITEMS ? fallback : 1;
}

static specifier specify_fortran(sg_environment *env, sg_token_span span) {
    const sg_token *tokens = env->tokens.items;
    const sg_token *word = &tokens[span.from];
    const int colons = sg_token_find(tokens, span.from, span.to, "::");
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
        found.type =
            has_kind ? sg_kind_type(sg_evaluate(env, (sg_token_span){at + 1, tokens[at].partner}))
                     : found.type;
        at = sg_token_after(tokens, at);
    } else if (sg_token_in(&tokens[at], "*") && at + 1 < span.to) {
        const long single_bytes = sg_token_in(word, "complex") ? 8 : 4;
        found.type = has_kind && strtol(tokens[at + 1].text, NULL, 10) != single_bytes
                         ? SG_DOUBLE_TYPE
                         : found.type;
        at += 2;
    }
    const int dimension = sg_token_find(tokens, at, colons, "dimension");
    if (dimension < colons && tokens[dimension + 1].partner > 0) {
        found.base = lower_bound(env, dimension + 1, 1);
    }
    found.names = colons < span.to ? colons + 1 : at;
    return found;
}

/* The first name that follows a type, and is followed by no other. */
static specifier specify_c(const sg_environment *env, sg_token_span span) {
    const sg_token *tokens = env->tokens.items;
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
static const sg_value *initial_value(sg_environment *env, sg_token_span rest, specifier declared,
                                     bool is_array) {
    const sg_token *first = &env->tokens.items[rest.from];
    if (rest.from >= rest.to || !sg_token_in(first, "= { (")) {
        return NULL;
    }
    const sg_value *value =
        sg_evaluate(env, (sg_token_span){rest.from + sg_token_in(first, "="), rest.to});
    if (sg_token_in(first, "=") || is_array) {
        return value;
    }
    if (declared.is_complex && value->kind == SG_LIST && value->count == 2) {
        return sg_function_call(&env->arena, "complex", value);
    }
    if (sg_token_in(first, "(") && !sg_token_in(first + 1, "{")) {
        return sg_value_is_constant(value) && value->type != SG_WHOLE_TYPE ? value : NULL;
    }
    return value->kind == SG_LIST && value->count == 1 ? value->items[0] : value;
}

static void read_declarator(sg_environment *env, sg_token_span span, specifier declared) {
    const sg_token *tokens = env->tokens.items;
    const bool is_fortran = env->arena.language->is_fortran;
    int at = span.from + sg_token_in(&tokens[span.from], "*");
    if (at >= span.to || tokens[at].kind != SG_TOKEN_NAME) {
        return;
    }
    env->arena.line = tokens[at].line;
    const char *name = tokens[at++].text;
    const int after_name = at;
    for (;
         at < span.to && tokens[at].partner > 0 && sg_token_in(&tokens[at], is_fortran ? "(" : "[");
         at = sg_token_after(tokens, at)) {
        declared.base = is_fortran ? lower_bound(env, at, 1) : 0;
    }
    sg_assign_begin(env);
    const sg_value *value =
        initial_value(env, (sg_token_span){at, span.to}, declared, at > after_name);
    if (at < span.to) {
        sg_assign_update(env, (sg_token_span){after_name - 1, at},
                         (sg_token_span){at + 1, span.to});
    }
    if (value && value->kind == SG_LIST) {
        sg_value *based = sg_value_copy(&env->arena, value);
        based->base = declared.base;
        value = based;
    }
    if (declared.type == SG_UNTYPED && env->arena.language->is_fortran) { /* DIMENSION */
        const sg_variable *old = sg_variable_find(env, name);
        declared.type = old ? old->type : sg_undeclared_type(env, name);
    }
    sg_assign_new(env, name, declared.type, value, tokens[span.to - 1].line)->base = declared.base;
}

/* 2*0.5 is two entries here. */
static const sg_value *data_values(sg_environment *env, sg_token_span span) {
    const sg_token *tokens = env->tokens.items;
    sg_items items = {0};
    for (int at = span.from, end; at < span.to; at = end + 1) {
        end = sg_token_find(tokens, at, span.to, ",");
        const bool is_repeated =
            at + 2 < end && tokens[at].kind == SG_TOKEN_NUMBER && sg_token_in(&tokens[at + 1], "*");
        const long times = is_repeated ? strtol(tokens[at].text, NULL, 10) : 1;
        const sg_value *value = sg_evaluate(env, (sg_token_span){at + 2 * is_repeated, end});
        for (long i = 0; i < times && items.count <= SG_MOST_ITEMS; i++) {
            sg_items_add(&items, value);
        }
    }
    return sg_items_finish(&env->arena, &items);
}

static void assign_data(sg_environment *env, sg_token_span targets, const sg_value *values,
                        int last_line) {
    const sg_token *tokens = env->tokens.items;
    if (sg_token_find(tokens, targets.from, targets.to, ",") == targets.to) {
        /* The first name in (a(i), i = 1, 3). */
        const bool is_loop = tokens[targets.from].partner > 0;
        sg_assign_target(env,
                         is_loop ? (sg_token_span){targets.from + 1, targets.from + 2} : targets,
                         values->count == 1 ? values->items[0] : values, last_line);
        return;
    }
    int count = 0;
    for (int at = targets.from; at < targets.to; count++) {
        at = sg_token_find(tokens, at, targets.to, ",") + 1;
    }
    for (int i = 0, at = targets.from; i < count; i++) {
        const int end = sg_token_find(tokens, at, targets.to, ",");
        sg_assign_target(env, (sg_token_span){at, end},
                         count == values->count
                             ? values->items[i]
                             : sg_value_unknown(&env->arena, "this DATA statement fills several "
                                                             "arrays at once; give each its own"),
                         last_line);
        at = end + 1;
    }
}

static void read_data(sg_environment *env, sg_token_span span) {
    const sg_token *tokens = env->tokens.items;
    for (int at = span.from; at < span.to;) {
        const int open = sg_token_find(tokens, at, span.to, "/");
        const int close = sg_token_find(tokens, open + 1, span.to, "/");
        if (close == span.to) {
            return;
        }
        sg_assign_begin(env);
        env->arena.line = tokens[at].line;
        assign_data(env, (sg_token_span){at, open},
                    data_values(env, (sg_token_span){open + 1, close}), tokens[close].line);
        at = close + 1 + sg_token_in(&tokens[close + 1], ",");
    }
}

/* Reads a typed declaration or a DATA statement. False if the statement is neither. */
static bool read_declaration(sg_environment *env, sg_token_span statement) {
    const sg_language *language = env->arena.language;
    const sg_token *tokens = env->tokens.items;
    if (language->is_fortran && sg_token_in(&tokens[statement.from], "data") &&
        sg_token_find(tokens, statement.from, statement.to, "=") == statement.to) {
        read_data(env, (sg_token_span){statement.from + 1, statement.to});
        return true;
    }
    const specifier declared = !language->has_declarations ? (specifier){0}
                               : language->is_fortran      ? specify_fortran(env, statement)
                                                           : specify_c(env, statement);
    for (int at = declared.names, end; declared.names > 0 && at < statement.to; at = end + 1) {
        end = sg_token_find(tokens, at, statement.to, ",");
        /* A comma may also stand among the arguments of a template. */
        while (end + 2 < statement.to && sg_token_in(&tokens[end + 2], ">")) {
            end = sg_token_find(tokens, end + 1, statement.to, ",");
        }
        read_declarator(env, (sg_token_span){at, end}, declared);
    }
    return declared.names > 0;
}

static bool has_arithmetic(const sg_token *tokens, sg_token_span span) {
    for (int i = span.from; i < span.to; i++) {
        if (sg_token_in(&tokens[i], "+ - * / ? ,")) {
            return true;
        }
    }
    return false;
}

void sg_statement_read_macro(sg_environment *env, sg_token_span rest) {
    const sg_token *tokens = env->tokens.items;
    const sg_token *name = &tokens[rest.from];
    if (rest.from + 1 >= rest.to || name->kind != SG_TOKEN_NAME) {
        return;
    }
    if (name[1].partner > 0 && !name[1].follows_space) {
        if (has_arithmetic(tokens, rest)) {
            sg_variable_add(env, sg_arena_format(&env->arena, "%s()", name->text));
        }
        return;
    }
    sg_value *value =
        sg_value_copy(&env->arena, sg_evaluate(env, (sg_token_span){rest.from + 1, rest.to}));
    for (int at = rest.from + 1; at + 1 < rest.to; at = sg_token_after(tokens, at)) {
        const bool ends_operand = tokens[at].kind != SG_TOKEN_SIGN || tokens[at].partner > 0;
        const int next = sg_token_after(tokens, at);
        value->is_unbracketed_sum |=
            ends_operand && next < rest.to && sg_token_in(&tokens[next], "+ -");
    }
    sg_assign_new(env, name->text, SG_UNTYPED, value, tokens[rest.to - 1].line)->is_local = false;
}

static const char assigners[] = "= += -= *= /=";

/* Where the last name in a span begins, with all its parts. */
static int last_path(const sg_token *tokens, sg_token_span span) {
    int start = span.from;
    for (int at = span.from; at < span.to; at = sg_token_after(tokens, at)) {
        if (tokens[at].kind == SG_TOKEN_NAME &&
            (at == span.from || !sg_token_in(&tokens[at - 1], ". -> % ::"))) {
            start = at;
        }
    }
    return start;
}

/* x, y = 1, 2. False if there is only one target. */
static bool unpack(sg_environment *env, sg_token_span targets, const sg_value *value,
                   int last_line) {
    const sg_token *tokens = env->tokens.items;
    if (tokens[targets.from].partner == targets.to - 1 && targets.to > 1) {
        targets = (sg_token_span){targets.from + 1, targets.to - 1};
    }
    if (sg_token_find(tokens, targets.from, targets.to, ",") == targets.to) {
        return false;
    }
    sg_assign_unnamed(env, tokens[targets.from].text, value, last_line);
    for (int i = 0, at = targets.from; at < targets.to; i++) {
        const int end = sg_token_find(tokens, at, targets.to, ",");
        sg_assign_target(env, (sg_token_span){at, end},
                         value->kind == SG_LIST && i < value->count
                             ? value->items[i]
                             : sg_value_as_unknown(&env->arena, value),
                         last_line);
        at = end + 1;
    }
    return true;
}

static sg_type annotated_type(const sg_token *tokens, sg_token_span span) {
    sg_type type = SG_UNTYPED;
    for (int i = span.from; i < span.to; i++) {
        type = FLINT_MAX(type, sg_type_of_word(tokens[i].text));
    }
    return type;
}

static void assign(sg_environment *env, sg_token_span left, const sg_value *value, int last_line) {
    const sg_language *language = env->arena.language;
    const sg_token *tokens = env->tokens.items;
    const bool is_declared = sg_token_in(&tokens[left.from], "let pub static");
    while (left.from + 1 < left.to &&
           sg_token_in(&tokens[left.from], "let mut const local global")) {
        left.from++;
    }
    const sg_token_span names = {left.from,
                                 sg_token_find(tokens, left.from, left.to, language->annotation)};
    if (names.from >= names.to || unpack(env, names, value, last_line)) {
        return;
    }
    const sg_token_span target = {last_path(tokens, names), names.to};
    /* As *a = x, and where (a < 0) a = x. */
    if (target.from > names.from && value->kind != SG_LIST &&
        sg_token_in(&tokens[target.from - 1], "* )")) {
        sg_mark_list_changed(env, target);
    }
    if (is_declared && target.to == target.from + 1) {
        sg_assign_new(env, tokens[target.from].text,
                      annotated_type(tokens, (sg_token_span){names.to, left.to}), value, last_line);
    } else {
        sg_assign_target(env, target, value, last_line);
    }
}

/* Several may follow each other, as in a1 = 0.5, b1 = 1; or form a chain, as in a1 = a2 = 0.5. */
static void read_assignments(sg_environment *env, sg_token_span span) {
    enum { LONGEST_CHAIN = 16 };
    const sg_token *tokens = env->tokens.items;
    sg_token_span chain[LONGEST_CHAIN];
    int links = 0;
    for (int sign = sg_token_find(tokens, span.from, span.to, assigners);
         sign < span.to && !sg_arena_is_exhausted(&env->arena);) {
        const int next = sg_token_find(tokens, sign + 1, span.to, assigners);
        const int end =
            next < span.to ? last_path(tokens, (sg_token_span){sign + 1, next}) : span.to;
        const sg_token_span left = {span.from, sign};
        chain[FLINT_MIN(links, LONGEST_CHAIN - 1)] = left;
        links = FLINT_MIN(links + 1, LONGEST_CHAIN);
        if (end > sign + 1 || next == span.to) {
            sg_assign_begin(env);
            env->arena.line = tokens[chain[0].from].line;
            const sg_value *value = sg_evaluate(env, (sg_token_span){sign + 1, end});
            if (*tokens[sign].text != '=') {
                value = sg_value_combine(&env->arena, *tokens[sign].text, sg_evaluate(env, left),
                                         value);
            }
            sg_assign_update(env, left, (sg_token_span){sign + 1, end});
            for (; links > 0; links--) {
                assign(env, chain[links - 1], value, tokens[end - 1].line);
            }
        }
        span.from = end;
        sign = next;
    }
}

void sg_statement_read(sg_environment *env, sg_token_span statement) {
    const sg_token *tokens = env->tokens.items;
    const sg_token *first = &tokens[statement.from];
    sg_assign_begin(env);
    if (statement.from >= statement.to) {
        return;
    }
    const bool is_returned =
        sg_token_in(first, "return yield call") && !sg_token_in(first + 1, assigners);
    if (sg_token_in(first, "parameter") && first[1].partner == statement.to - 1) {
        read_assignments(env, (sg_token_span){statement.from + 2, statement.to - 1});
    } else if (!is_returned && read_declaration(env, statement)) {
        return;
    } else if (sg_token_find(tokens, statement.from, statement.to, assigners) < statement.to) {
        read_assignments(env, statement);
    } else if (sg_token_in(first + 1, "<<") &&
               sg_token_find(tokens, statement.from, statement.to, ",") < statement.to) {
        /* Eigen fills a vector so. */
        sg_assign_name(env, first->text,
                       sg_evaluate(env, (sg_token_span){statement.from + 2, statement.to}),
                       tokens[statement.to - 1].line);
    } else if (sg_token_in(first + 1, "++ --") || sg_token_in(first, "++ --")) {
        sg_mark_changed(env, first[first->kind == SG_TOKEN_SIGN].text);
    } else if (first->kind == SG_TOKEN_NAME
                   ? !read_change(env, statement)
                   : first[sg_token_in(first, "&")].partner > 0 || first->kind == SG_TOKEN_STRING) {
        sg_assign_unnamed(
            env, "", sg_evaluate(env, (sg_token_span){statement.from + is_returned, statement.to}),
            tokens[statement.to - 1].line);
    }
}
