#include "reader/evaluate/statement.h"

#include "reader/evaluate/arithmetic.h"
#include "reader/evaluate/assignment.h"
#include "reader/evaluate/change.h"
#include "reader/evaluate/declaration.h"
#include "reader/evaluate/expression.h"
#include "reader/evaluate/functions.h"
#include "reader/evaluate/update.h"
#include "reader/name.h"

#include <string.h>

static const char assigners[] = "= += -= *= /=";

/* Where the last name in a span begins, with all its parts. */
static int last_path(const sg_token *tokens, sg_span span) {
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
static bool unpack(sg_script *script, sg_span targets, const sg_value *value, int last_line) {
    const sg_token *tokens = script->tokens.items;
    if (tokens[targets.from].partner == targets.to - 1 && targets.to > 1) {
        targets = (sg_span){targets.from + 1, targets.to - 1};
    }
    if (sg_token_find(tokens, targets, ",") == targets.to) {
        return false;
    }
    sg_store_loose(script, tokens[targets.from].text, value, last_line);
    for (int i = 0, at = targets.from; at < targets.to; i++) {
        const int end = sg_token_find(tokens, (sg_span){at, targets.to}, ",");
        sg_store_target(script, (sg_span){at, end},
                        value->kind == SG_LIST && i < value->count
                            ? value->items[i]
                            : sg_value_doubt(&script->arena, value),
                        last_line);
        at = end + 1;
    }
    return true;
}

static sg_type annotated_type(const sg_token *tokens, sg_span span) {
    sg_type type = SG_UNTYPED;
    for (int i = span.from; i < span.to; i++) {
        type = FLINT_MAX(type, sg_type_of_word(tokens[i].text));
    }
    return type;
}

static void store(sg_script *script, sg_span left, const sg_value *value, int last_line) {
    const sg_language *language = script->arena.language;
    const sg_token *tokens = script->tokens.items;
    const bool is_declared = sg_token_in(&tokens[left.from], "let pub static");
    while (left.from + 1 < left.to &&
           sg_token_in(&tokens[left.from], "let mut const local global")) {
        left.from++;
    }
    const sg_span names = {left.from, sg_token_find(tokens, left, language->annotation)};
    if (names.from >= names.to || unpack(script, names, value, last_line)) {
        return;
    }
    const sg_span target = {last_path(tokens, names), names.to};
    /* As *a = x, and where (a < 0) a = x. */
    if (target.from > names.from && value->kind != SG_LIST &&
        sg_token_in(&tokens[target.from - 1], "* )")) {
        sg_store_mark(script, target);
    }
    if (is_declared && target.to == target.from + 1) {
        sg_store_declare(script, tokens[target.from].text,
                         annotated_type(tokens, (sg_span){names.to, left.to}), value, last_line);
    } else {
        sg_store_target(script, target, value, last_line);
    }
}

/* Several may follow each other, as in a1 = 0.5, b1 = 1; or form a chain, as in a1 = a2 = 0.5. */
static void read_assignments(sg_script *script, sg_span span) {
    enum { LONGEST_CHAIN = 16 };
    const sg_token *tokens = script->tokens.items;
    sg_span chain[LONGEST_CHAIN];
    int links = 0;
    for (int sign = sg_token_find(tokens, span, assigners);
         sign < span.to && !sg_arena_is_spent(&script->arena);) {
        const int next = sg_token_find(tokens, (sg_span){sign + 1, span.to}, assigners);
        const int end = next < span.to ? last_path(tokens, (sg_span){sign + 1, next}) : span.to;
        const sg_span left = {span.from, sign};
        chain[FLINT_MIN(links, LONGEST_CHAIN - 1)] = left;
        links = FLINT_MIN(links + 1, LONGEST_CHAIN);
        if (end > sign + 1 || next == span.to) {
            sg_store_begin(script);
            script->arena.line = tokens[chain[0].from].line;
            const sg_value *value = sg_evaluate(script, (sg_span){sign + 1, end});
            if (*tokens[sign].text != '=') {
                value = sg_value_combine(&script->arena, *tokens[sign].text,
                                         sg_evaluate(script, left), value);
            }
            sg_update_read(script, left, (sg_span){sign + 1, end});
            for (; links > 0; links--) {
                store(script, chain[links - 1], value, tokens[end - 1].line);
            }
        }
        span.from = end;
        sign = next;
    }
}

void sg_statement_read(sg_script *script, sg_span statement) {
    const sg_token *tokens = script->tokens.items;
    const sg_token *first = &tokens[statement.from];
    sg_store_begin(script);
    if (statement.from >= statement.to) {
        return;
    }
    const bool is_returned =
        sg_token_in(first, "return yield call") && !sg_token_in(first + 1, assigners);
    if (sg_token_in(first, "parameter") && first[1].partner == statement.to - 1) {
        read_assignments(script, (sg_span){statement.from + 2, statement.to - 1});
    } else if (!is_returned && sg_declaration_read(script, statement)) {
        return;
    } else if (sg_token_find(tokens, statement, assigners) < statement.to) {
        read_assignments(script, statement);
    } else if (sg_token_in(first + 1, "<<") &&
               sg_token_find(tokens, statement, ",") < statement.to) {
        /* Eigen fills a vector so. */
        sg_store_name(script, first->text,
                      sg_evaluate(script, (sg_span){statement.from + 2, statement.to}),
                      tokens[statement.to - 1].line);
    } else if (sg_token_in(first + 1, "++ --") || sg_token_in(first, "++ --")) {
        sg_store_unfollowed(script, first[first->kind == SG_TOKEN_SIGN].text);
    } else if (first->kind == SG_TOKEN_NAME
                   ? !sg_change_read(script, statement)
                   : first[sg_token_in(first, "&")].partner > 0 || first->kind == SG_TOKEN_STRING) {
        sg_store_loose(script, "",
                       sg_evaluate(script, (sg_span){statement.from + is_returned, statement.to}),
                       tokens[statement.to - 1].line);
    }
}
