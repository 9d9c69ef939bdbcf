#include "reader/evaluate/header.h"

#include "reader/evaluate/assignment.h"
#include "reader/evaluate/expression.h"
#include "reader/evaluate/statement.h"

static const char loops[] = "for parfor while do loop";
static const char branches[] =
    "if ifdef ifndef elif else elseif case default otherwise except catch";
static const char selections[] = "switch select match try with begin let block associate";
static const char containers[] = "class struct module program namespace impl mod classdef";

/* What a condition compares with: "BM4", RUTH, or order6 for `order == 6`. */
static const char *branch_title(sg_script *script, sg_span header) {
    const sg_token *tokens = script->tokens.items;
    bool compares =
        sg_token_in(&tokens[header.from], "case ifdef") || sg_token_in(&tokens[header.to], "=>");
    const char *name = "case";
    const char *title = NULL;
    for (int i = header.from; i < header.to; i++) {
        const sg_token *token = &tokens[i];
        compares |= sg_token_in(token, "== eq");
        if (token->kind == SG_TOKEN_STRING && *token->text) {
            return token->text;
        }
        if (token->kind == SG_TOKEN_NAME && !sg_token_in(token, "case default then eq _")) {
            name = token->text;
            title = compares ? name : title;
        } else if (token->kind == SG_TOKEN_NUMBER && compares) {
            title = sg_arena_format(&script->arena, "%.40s%.10s", name, token->text);
        }
    }
    return title;
}

static void read_loop(sg_script *script, sg_span header) {
    const sg_token *tokens = script->tokens.items;
    if (tokens[header.from].partner == header.to - 1 && header.to > 1) {
        header = (sg_span){header.from + 1, header.to - 1};
    }
    const int sign = sg_token_find(tokens, header, "= in : \u2208");
    sg_store_begin(script);
    if (sign < header.to && !sg_token_in(&tokens[sign], "=")) {
        const sg_value *range = sg_evaluate(script, (sg_span){sign + 1, header.to});
        if (range->kind == SG_CALL || (range->kind == SG_LIST && !range->is_stored)) {
            sg_store_loose(script, "", range, tokens[header.to - 1].line);
        }
    }
    const char *list = sg_token_find(tokens, header, "& && iter_mut") < header.to
                           ? sg_store_list_in(script, (sg_span){sign + 1, header.to})
                           : NULL;
    for (int i = header.from; i < sign && sign < header.to; i++) {
        if (tokens[i].kind == SG_TOKEN_NAME) {
            sg_store_declare(script, tokens[i].text, SG_UNTYPED, NULL, 0)->points_into = list;
        }
    }
}

static void read_parameters(sg_script *script, sg_span span) {
    const sg_token *tokens = script->tokens.items;
    const bool is_named_last = script->arena.language->has_declarations;
    for (int at = span.from, end; at < span.to; at = end + 1) {
        end = sg_token_find(tokens, (sg_span){at, span.to}, ", ;");
        const int sign = sg_token_find(tokens, (sg_span){at, end}, "=");
        const char *name = NULL;
        for (int i = at; i < sign; i = sg_token_after(tokens, i)) {
            if (tokens[i].kind == SG_TOKEN_NAME && !sg_token_in(&tokens[i], "mut") &&
                (is_named_last || !name)) {
                name = tokens[i].text;
            }
        }
        if (name) {
            sg_store_declare(script, name, SG_UNTYPED, NULL, 0);
        }
        /* A default of 0 or 1 is a flag, or stands in for what the caller gives. */
        if (sign + 1 < end && (end > sign + 2 || tokens[sign + 1].kind != SG_TOKEN_NAME)) {
            sg_statement_read(script, (sg_span){at, end});
        }
    }
}

/* A constructor's a{0.5, 0.5}, b({1, 0}). */
static void read_members(sg_script *script, sg_span span) {
    const sg_token *tokens = script->tokens.items;
    for (int at = span.from; at + 1 < span.to; at = sg_token_after(tokens, at)) {
        if (tokens[at].kind == SG_TOKEN_NAME && tokens[at + 1].partner > 0) {
            const int close = tokens[at + 1].partner;
            sg_store_begin(script);
            script->arena.line = tokens[at].line;
            const sg_value *value = sg_evaluate(script, (sg_span){at + 1, close + 1});
            sg_store_name(script, tokens[at].text,
                          value->kind == SG_LIST && value->count == 1 ? value->items[0] : value,
                          tokens[close].line);
        }
    }
}

static void open_function(sg_script *script, sg_span header) {
    const sg_token *tokens = script->tokens.items;
    const int keyword = sg_token_find(tokens, header, "function subroutine def fn");
    const char *name = NULL;
    int at = keyword < header.to ? keyword + 1 : header.from;
    for (; at < header.to && !sg_token_in(&tokens[at], "("); at = sg_token_after(tokens, at)) {
        if (sg_token_in(&tokens[at], "<") && keyword < header.to) {
            at = sg_token_find(tokens, (sg_span){at, header.to}, "(");
            break;
        }
        name = tokens[at].kind == SG_TOKEN_NAME ? tokens[at].text : name;
    }
    if (name) {
        sg_script_add(script, sg_arena_format(&script->arena, "%.100s()", name));
    }
    /* The class says more than a name that every class has. */
    const bool is_common = name && script->scopes[script->scope].title &&
                           sg_word_in(name, "__init__ __call__ new operator step integrate");
    sg_script_open(script, SG_FUNCTION, is_common ? NULL : name);
    if (at < header.to && tokens[at].partner > 0) {
        read_parameters(script, (sg_span){at + 1, tokens[at].partner});
        if (script->arena.language->has_declarations) {
            read_members(
                script, (sg_span){sg_token_find(tokens, (sg_span){at, header.to}, ":"), header.to});
        }
    }
}

/* The last such word: a template's parameters have them too. */
static int find_container(const sg_token *tokens, sg_span header) {
    int found = header.to;
    for (int at = header.from; at < header.to; at = sg_token_after(tokens, at)) {
        found = sg_token_in(&tokens[at], containers) ? at : found;
    }
    return found;
}

void sg_header_open(sg_script *script, sg_span header, sg_scope_extent extent) {
    const sg_token *tokens = script->tokens.items;
    const int loop = sg_token_find(tokens, header, loops);
    const int container = find_container(tokens, header);
    const bool is_function =
        sg_token_find(tokens, header, "function subroutine def fn") < header.to;
    const bool has_parameters = sg_token_find(tokens, header, "(") < header.to;
    if (sg_token_find(tokens, header, branches) < header.to ||
        sg_token_in(&tokens[header.to], "=>")) {
        const bool selects = sg_token_in(&tokens[header.from], selections);
        sg_script_open(script, selects ? SG_PLAIN_BLOCK : SG_BRANCH, branch_title(script, header));
    } else if (container + 1 < header.to && !is_function &&
               !(has_parameters && sg_token_in(&tokens[header.to], "{"))) {
        /* Rust's impl Trait for Type. */
        const sg_token *name = &tokens[(loop + 1 < header.to ? loop : container) + 1];
        sg_script_open(script, SG_PLAIN_BLOCK, name->kind == SG_TOKEN_NAME ? name->text : NULL);
    } else if (loop < header.to) {
        sg_script_open(script, SG_LOOP, NULL);
        read_loop(script, (sg_span){loop + 1, header.to});
    } else if (is_function ||
               (has_parameters && sg_token_find(tokens, header, selections) == header.to)) {
        open_function(script, header);
    } else {
        sg_script_open(script, SG_PLAIN_BLOCK, NULL);
    }
    script->scopes[script->scope].extent = extent;
    script->scopes[script->scope].column = tokens[header.from].column;
}
