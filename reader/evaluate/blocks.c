#include "reader/evaluate/blocks.h"

#include "reader/evaluate/assignment.h"
#include "reader/evaluate/declaration.h"
#include "reader/evaluate/header.h"
#include "reader/evaluate/statement.h"
#include "reader/evaluate/yaml.h"

#include <string.h>

static sg_scope *current(const sg_script *script) {
    return &script->scopes[script->scope];
}

static void close_while(sg_script *script, sg_scope_extent extent) {
    while (script->scope > 0 && current(script)->extent == extent) {
        sg_script_close(script);
    }
}

static int line_end(const sg_token *tokens, int at) {
    do {
        at++;
    } while (!tokens[at].starts_line);
    return at;
}

/* A line that ends in an operator goes on, and so does a list of numbers that ends in a comma. */
static bool goes_on(const sg_token *tokens, int at) {
    return sg_token_in(&tokens[at - 1], "= + - * ^") ||
           (sg_token_in(&tokens[at - 1], "/") && !sg_token_in(&tokens[at], "data end") &&
            tokens[at].column > 0 && tokens[at].kind != SG_TOKEN_NAME) ||
           (sg_token_in(&tokens[at - 1], ",") &&
            !sg_token_in(&tokens[at + (tokens[at].kind != SG_TOKEN_END)], "="));
}

static int statement_end(const sg_script *script, int at, const char *stops) {
    const sg_token *tokens = script->tokens.items;
    const bool needs_marks = script->arena.language->is_fortran;
    do {
        at = sg_token_after(tokens, at);
    } while (at < script->tokens.count && !sg_token_in(&tokens[at], stops) &&
             (!tokens[at].starts_line || (!needs_marks && goes_on(tokens, at))));
    return at;
}

/* Each of the take_ functions returns the token after what it has read. */
static int take_simple(sg_script *script, sg_span statement) {
    sg_statement_read(script, statement);
    close_while(script, SG_FOR_ONE_STATEMENT);
    return statement.to;
}

/* Other braces hold a list. */
static bool opens_block(const sg_script *script, int from, int brace, bool has_opener) {
    const sg_token *tokens = script->tokens.items;
    if (tokens[brace].partner == 0 || tokens[brace].partner == brace + 1) {
        return tokens[brace].partner == 0 || brace == from || !sg_token_in(&tokens[brace - 1], "=");
    }
    const sg_span inside = {brace + 1, tokens[brace].partner};
    const bool initializes_member = brace > from + 2 && sg_token_in(&tokens[brace - 2], ": ,") &&
                                    sg_token_in(&tokens[inside.to + 1], ", {");
    if (initializes_member || (brace > from && sg_token_in(&tokens[brace - 1], "="))) {
        return false;
    }
    const bool follows_head = brace > from + 1 &&
                              sg_token_in(&tokens[brace - 1], ") } const override noexcept") &&
                              !sg_token_in(&tokens[brace - 2], "]");
    return has_opener || follows_head ||
           sg_token_find(tokens, inside, "; if for while switch") < inside.to;
}

/* A snippet may lack its semicolons. */
static bool lacks_semicolon(const sg_token *tokens, int at) {
    return tokens[at].starts_line &&
           (sg_token_in(&tokens[at], "#") ||
            (tokens[at].kind == SG_TOKEN_NAME &&
             (tokens[at - 1].kind == SG_TOKEN_NUMBER || sg_token_in(&tokens[at - 1], "} ]") ||
              (sg_token_in(&tokens[at - 1], ")") &&
               !sg_token_in(&tokens[at], "const override noexcept where")))));
}

static int take_braced(sg_script *script, int from) {
    const sg_token *tokens = script->tokens.items;
    const bool is_arm = current(script)->extent == SG_FOR_ONE_STATEMENT && from > 0 &&
                        sg_token_in(&tokens[from - 1], "=>");
    bool has_opener = false;
    int at = from;
    for (; at < script->tokens.count; at = sg_token_after(tokens, at)) {
        if (sg_token_in(&tokens[at], is_arm ? "; } ," : "; }") ||
            (at > from && lacks_semicolon(tokens, at))) {
            break;
        }
        if (sg_token_in(&tokens[at], "=>")) {
            sg_header_open(script, (sg_span){from, at}, SG_FOR_ONE_STATEMENT);
            return at + 1;
        }
        if (sg_token_in(&tokens[at], "{") && opens_block(script, from, at, has_opener)) {
            sg_header_open(script, (sg_span){from, at}, SG_UNTIL_CLOSED);
            return at + 1;
        }
        has_opener |= sg_token_in(&tokens[at], script->arena.language->openers);
    }
    return take_simple(script, (sg_span){from, at});
}

static int take_by_braces(sg_script *script, int at) {
    const sg_token *tokens = script->tokens.items;
    const sg_token *token = &tokens[at];
    if (sg_token_in(token, "}")) {
        close_while(script, SG_FOR_ONE_STATEMENT);
        close_while(script, SG_UNTIL_DIRECTIVE);
        close_while(script, SG_UNTIL_LABEL);
        sg_script_close(script);
        close_while(script, SG_FOR_ONE_STATEMENT);
        return at + 1;
    }
    if (!script->arena.language->has_declarations) {
        return take_braced(script, at);
    }
    if (sg_token_in(token, "case default")) {
        const int colon = statement_end(script, at, ": ;");
        close_while(script, SG_UNTIL_LABEL);
        sg_header_open(script, (sg_span){at, colon}, SG_UNTIL_LABEL);
        return colon + sg_token_in(&tokens[colon], ":");
    }
    if (token->kind == SG_TOKEN_NAME && sg_token_in(token + 1, ":")) {
        return at + 2;
    }
    const int keyword = at + (sg_token_in(token, "else") && sg_token_in(token + 1, "if"));
    const int body =
        sg_token_in(&tokens[keyword], "if for while") && tokens[keyword + 1].partner > 0
            ? tokens[keyword + 1].partner + 1
        : sg_token_in(token, "else") ? at + 1
                                     : 0;
    if (body > 0 && !sg_token_in(&tokens[body], "{ ;")) {
        sg_header_open(script, (sg_span){at, body}, SG_FOR_ONE_STATEMENT);
        return body;
    }
    return take_braced(script, at);
}

static int take_by_indent(sg_script *script, int at) {
    const sg_token *token = &script->tokens.items[at];
    while (token->starts_line && script->scope > 0 && current(script)->column >= token->column) {
        sg_script_close(script);
    }
    const int colon = sg_token_in(token, script->arena.language->openers)
                          ? statement_end(script, at, ": ; =")
                          : at;
    if (colon > at && sg_token_in(&script->tokens.items[colon], ":")) {
        sg_header_open(script, (sg_span){at, colon}, SG_UNTIL_CLOSED);
        return colon + 1;
    }
    return take_simple(script, (sg_span){at, statement_end(script, at, ";")});
}

static bool is_closer(const sg_script *script, const sg_token *token) {
    if (sg_token_in(token, "continue")) {
        return script->arena.language->is_fortran && !token->starts_line &&
               current(script)->kind == SG_LOOP;
    }
    return token->kind == SG_TOKEN_NAME && strncmp(token->text, "end", strlen("end")) == 0 &&
           (token->text[3] == '\0' ||
            sg_word_in(token->text + 3, script->arena.language->openers)) &&
           (token[1].starts_line || !sg_token_in(token + 1, "= type where forall enum"));
}

static int take_by_end(sg_script *script, int at) {
    const sg_language *language = script->arena.language;
    const sg_token *tokens = script->tokens.items;
    const sg_token *token = &tokens[at];
    if (language->is_fortran && token->kind == SG_TOKEN_NUMBER && !token[1].starts_line &&
        token[1].kind == SG_TOKEN_NAME) {
        return at + 1; /* a label */
    }
    const sg_span span = {at, statement_end(script, at, language->has_orientation ? "; ," : ";")};
    if (is_closer(script, token)) {
        close_while(script, SG_UNTIL_LABEL);
        sg_script_close(script);
        return span.to;
    }
    if (!language->openers || (sg_token_in(token + 1, "=") && !token[1].starts_line)) {
        return take_simple(script, span);
    }
    if (sg_token_in(token, "else elseif case otherwise catch")) {
        close_while(script, SG_UNTIL_LABEL);
        sg_header_open(script, span, SG_UNTIL_LABEL);
        return span.to;
    }
    const int opener = sg_token_find(tokens, span, language->openers);
    const int end =
        opener < span.to ? sg_token_find(tokens, (sg_span){opener, span.to}, "end procedure") : 0;
    if (end < span.to || sg_token_in(&tokens[opener + 1], "= ,")) {
        return take_simple(script, span);
    }
    if (language->is_fortran && sg_token_in(token, "if") && token[1].partner > 0 &&
        !sg_token_in(&tokens[span.to - 1], "then")) {
        sg_header_open(script, (sg_span){at, token[1].partner + 1}, SG_FOR_ONE_STATEMENT);
        return token[1].partner + 1;
    }
    /* MATLAB's functions need no end. */
    while (language->has_orientation && sg_token_in(token, "function") &&
           current(script)->function > 0) {
        sg_script_close(script);
    }
    /* The first branch ends where the next begins, and all of them at one `end`. */
    const bool has_branches = sg_token_in(&tokens[opener], "if try");
    if (has_branches) {
        sg_script_open(script, SG_PLAIN_BLOCK, NULL);
    }
    sg_header_open(script, span, has_branches ? SG_UNTIL_LABEL : SG_UNTIL_CLOSED);
    return span.to;
}

/* The directive that ends the branch which begins here. */
static int branch_end(const sg_script *script, int at) {
    const sg_token *tokens = script->tokens.items;
    for (int depth = 0; at < script->tokens.count; at = line_end(tokens, at)) {
        if (sg_token_in(&tokens[at], "#")) {
            if (depth == 0 && sg_token_in(&tokens[at + 1], "elif else endif")) {
                break;
            }
            depth += sg_token_in(&tokens[at + 1], "if ifdef ifndef") -
                     sg_token_in(&tokens[at + 1], "endif");
        }
    }
    return at;
}

/* The preprocessor's branches are read as the program's are, but for one that is commented out. */
static int take_directive(sg_script *script, int at) {
    const sg_token *word = &script->tokens.items[at + 1];
    const int end = line_end(script->tokens.items, at);
    sg_store_begin(script);
    if (sg_token_in(word, "define")) {
        sg_declaration_read_macro(script, (sg_span){at + 2, end});
    }
    if (sg_token_in(word, "elif else endif") && current(script)->extent == SG_UNTIL_DIRECTIVE) {
        sg_script_close(script);
    }
    if (sg_token_in(word, "if ifdef ifndef elif else")) {
        sg_header_open(script, (sg_span){at + 1, end}, SG_UNTIL_DIRECTIVE);
    }
    const bool is_off = sg_token_in(word, "if") && end == at + 3 && strcmp(word[1].text, "0") == 0;
    return is_off ? branch_end(script, end) : end;
}

void sg_blocks_read(sg_script *script) {
    const sg_language *language = script->arena.language;
    const sg_token *tokens = script->tokens.items;
    if (language->blocks == SG_BY_KEYS) {
        sg_yaml_read(script);
        return;
    }
    for (int at = 0; at < script->tokens.count && !sg_arena_is_spent(&script->arena);) {
        script->arena.line = tokens[at].line;
        script->arena.work++;
        int next = at + 1;
        if (sg_token_in(&tokens[at], "#")) {
            next = take_directive(script, at);
        } else if (!sg_token_in(&tokens[at], "; ,")) {
            next = (language->blocks == SG_BY_BRACES   ? take_by_braces
                    : language->blocks == SG_BY_INDENT ? take_by_indent
                                                       : take_by_end)(script, at);
        }
        at = FLINT_MAX(next, at + 1);
    }
}
