#include "reader/evaluate/parser.h"

#include "reader/evaluate/functions.h"

#include <string.h>

const sg_token *sg_parser_peek(const sg_parser *parser, int ahead) {
    const int at = parser->at + ahead;
    return &parser->tokens[at < parser->to ? at : parser->script->tokens.count];
}

bool sg_parser_accept(sg_parser *parser, const char *words) {
    const bool is_there = sg_parser_sees(parser, words);
    parser->at += is_there;
    return is_there;
}

bool sg_parser_sees_group(const sg_parser *parser, const char *brackets) {
    const sg_token *token = sg_parser_peek(parser, 0);
    return token->partner > 0 && token->partner < parser->to && strchr(brackets, *token->text);
}

sg_parser sg_parser_enter(sg_parser *parser) {
    sg_parser inner = *parser;
    inner.to = parser->tokens[inner.at++].partner;
    inner.is_spaced = false;
    parser->at = inner.to + 1;
    return inner;
}

bool sg_parser_is_at_gap(const sg_parser *parser) {
    const sg_token *token = sg_parser_peek(parser, 0);
    if (!parser->is_spaced || !token->follows_space) {
        return false;
    }
    return token->starts_line || token->kind != SG_TOKEN_SIGN || sg_token_in(token, "( [ {") ||
           (sg_token_in(token, "+ -") && !sg_parser_peek(parser, 1)->follows_space);
}

const char *sg_parser_take_key(sg_parser *parser) {
    const int skipped = sg_parser_sees(parser, ". :");
    const sg_token *key = sg_parser_peek(parser, skipped);
    const bool has_ranges =
        parser->arena->language->has_spaced_lists && key->kind != SG_TOKEN_STRING;
    if (key->kind == SG_TOKEN_SIGN ||
        !sg_token_in(sg_parser_peek(parser, skipped + 1), has_ranges ? "= =>" : "= => :")) {
        return NULL;
    }
    parser->at += skipped + 2;
    return key->text;
}

sg_type sg_parser_take_cast(sg_parser *parser) {
    const sg_language *language = parser->arena->language;
    if (!language->has_declarations || language->is_fortran || !sg_parser_sees_group(parser, "(") ||
        sg_parser_peek(parser, 1)->kind != SG_TOKEN_NAME) {
        return SG_UNTYPED;
    }
    const int close = parser->tokens[parser->at].partner;
    sg_type type = SG_UNTYPED;
    for (int i = parser->at + 1; i < close; i = sg_token_after(parser->tokens, i)) {
        const sg_token *token = &parser->tokens[i];
        if (token->kind != SG_TOKEN_NAME && !sg_token_in(token, ":: [")) {
            return SG_UNTYPED;
        }
        type = FLINT_MAX(type, sg_type_of_word(token->text));
    }
    const sg_token *next = sg_parser_peek(parser, close + 1 - parser->at);
    const bool is_operand =
        next->kind == SG_TOKEN_NAME || next->kind == SG_TOKEN_NUMBER || sg_token_in(next, "( {");
    if (!is_operand && !(type != SG_UNTYPED && sg_token_in(next, "+ -"))) {
        return SG_UNTYPED;
    }
    parser->at = close + 1;
    return type == SG_UNTYPED ? SG_DOUBLE_TYPE : type;
}

sg_type sg_parser_take_template(sg_parser *parser) {
    enum { LONGEST = 24 };
    if (parser->arena->language->has_implied_products && sg_parser_sees_group(parser, "{")) {
        sg_parser_enter(parser);
        return SG_UNTYPED;
    }
    const int start = sg_parser_sees(parser, "::");
    sg_type type = SG_UNTYPED;
    for (int i = start, depth = 0; i < LONGEST; i++) {
        const sg_token *token = sg_parser_peek(parser, i);
        depth += sg_token_in(token, "<");
        if (depth == 0 || (token->kind == SG_TOKEN_SIGN && !sg_token_in(token, "< > , ::"))) {
            break;
        }
        type = FLINT_MAX(type, sg_type_of_word(token->text));
        depth -= sg_token_in(token, ">");
        if (depth == 0 && sg_token_in(sg_parser_peek(parser, i + 1), "( { ::")) {
            parser->at += i + 1;
            return type;
        }
    }
    return SG_UNTYPED;
}

const sg_value *sg_parser_garble(const sg_parser *parser) {
    const sg_token *token = sg_parser_peek(parser, 0);
    sg_value *garbled =
        token->kind == SG_TOKEN_END  ? sg_value_unknown(parser->arena, "a number is missing")
        : sg_token_in(token, "^ **") ? sg_value_unknown(parser->arena, "%s is no power in %s",
                                                        token->text, parser->arena->language->title)
        : sg_token_in(token, "for if")
            ? sg_value_unknown(parser->arena, "'%s' would have to be run, and nothing is",
                               token->text)
            : sg_value_unknown(parser->arena, "'%.60s' is not understood here, as %s", token->text,
                               parser->arena->language->title);
    garbled->line = token->kind == SG_TOKEN_END ? garbled->line : token->line;
    garbled->is_garbled = true;
    return garbled;
}
