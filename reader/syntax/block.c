/* Parses a text into its functions, branches and loops, which braces, indentation or the word `end`
 * delimit. Conditions are not parsed, since none is ever decided. */
#include "reader/syntax/parser.h"

#include "base/text.h"

#include <string.h>

static const char loops[] = "for parfor while do loop where forall";
static const char branches[] =
    "if ifdef ifndef elif else elseif elsewhere case default otherwise try except catch";
static const char later_branches[] =
    "elif else elseif elsewhere case default otherwise except catch";
static const char functions[] = "function subroutine def fn macro";
static const char classes[] = "class struct union impl trait classdef type";
static const char modules[] = "module program namespace mod";

static bool has(const sg_parser *header, const char *words) {
    return sg_token_find(header->at, header->to, words) < header->to;
}

static sg_node *new_block(const sg_parser *header, sg_node_kind kind) {
    sg_node *block = sg_node_new(header->tree, kind, header->at, header->to);
    block->text = NULL;
    return block;
}

/* Its title is what the condition compares with: "BM4", RUTH, or order6 for `order == 6`. */
static sg_node *open_branch(const sg_parser *header) {
    sg_node *branch = new_block(header, SG_NODE_BRANCH);
    bool compares = sg_token_in(header->at, "case ifdef") || sg_token_in(header->to, "=>");
    const char *name = "case";
    for (const sg_token *at = header->at; at < header->to; at++) {
        compares |= sg_token_in(at, "== eq");
        if (at->kind == SG_TOKEN_STRING && *at->text) {
            branch->text = at->text;
            break;
        }
        if (at->kind == SG_TOKEN_NAME && !sg_token_in(at, "case default then eq _")) {
            name = at->text;
            branch->text = compares ? name : branch->text;
        } else if (at->kind == SG_TOKEN_NUMBER && compares) {
            sg_node_set_text(branch, sg_format("%.40s%.10s", name, at->text));
        }
    }
    return branch;
}

static sg_node *open_loop(sg_parser header) {
    sg_node *loop = new_block(&header, SG_NODE_LOOP);
    sg_node *head = new_block(&header, SG_NODE_BLOCK);
    const sg_token *word = sg_token_find(header.at, header.to, loops);
    header = word[1].partner > 0 && sg_token_after(word + 1) >= header.to
                 ? sg_parser_inside(&header, word + 1)
                 : sg_parser_part(&header, word + 1, header.to);
    const sg_token *sign = sg_token_find(header.at, header.to, "= in : \u2208");
    if (sign == header.to || sg_token_in(word, "while where")) {
        return sg_node_add(loop, sg_node_add(head, sg_parse_opaque(header, false)));
    }
    sg_node_add(head, sg_parse_opaque(sg_parser_part(&header, header.at, sign), true));
    const sg_parser rest = sg_parser_part(&header, sign + 1, header.to);
    sg_node_add(head,
                sg_token_in(sign, "=") ? sg_parse_opaque(rest, false) : sg_parse_expression(rest));
    return sg_node_add(loop, head);
}

/* Each is a declaration, whose value is its default. */
static void add_parameters(sg_node *head, sg_parser list) {
    for (const sg_token *at = list.at, *end; at < list.to; at = end + 1) {
        end = sg_token_find(at, list.to, ", ;");
        const sg_token *sign = sg_token_find(at, end, "=");
        const sg_token *name = NULL;
        for (const sg_token *word = at; word < sign; word = sg_token_after(word)) {
            if (word->kind == SG_TOKEN_NAME && !sg_token_in(word, "mut") &&
                (sg_parser_is_in(&list, SG_C_FAMILY) || !name)) {
                name = word;
            }
        }
        if (name) {
            sg_node *parameter = sg_node_new(list.tree, SG_NODE_DECLARATION, name, end);
            sg_node_add(parameter, sg_node_new(list.tree, SG_NODE_TYPE, at, name));
            sg_node_add(parameter, sg_parser_empty(&list));
            sg_node_add(parameter, sign < end ? sg_parse_between(&list, sign + 1, end)
                                              : sg_parser_empty(&list));
            sg_node_add(head, parameter);
        }
    }
}

/* A constructor's a{0.5, 0.5}, b({1, 0}) are as this->a = ... */
static void add_initializers(sg_node *function, const sg_parser *header, const sg_token *colon) {
    for (const sg_token *at = colon; at + 1 < header->to; at = sg_token_after(at)) {
        if (at->kind == SG_TOKEN_NAME && at[1].partner > 0) {
            sg_node *this = sg_node_new(header->tree, SG_NODE_NAME, at, at + 1);
            sg_node *assignment = sg_node_new(header->tree, SG_NODE_ASSIGNMENT, at, at + 1);
            this->text = "this";
            assignment->text = "=";
            sg_node_add(assignment,
                        sg_node_add(sg_node_new(header->tree, SG_NODE_MEMBER, at, at + 1), this));
            sg_node_add(assignment, sg_parse_between(header, at + 1, sg_token_after(at + 1)));
            sg_node_add(function, assignment);
        }
    }
}

/* It begins at its name. */
static sg_node *open_function(const sg_parser *header) {
    sg_node *function = new_block(header, SG_NODE_FUNCTION);
    sg_node *head = new_block(header, SG_NODE_BLOCK);
    const sg_token *word = sg_token_find(header->at, header->to, functions);
    const sg_token *at = word < header->to ? word + 1 : header->at;
    const sg_token *bracket = sg_token_find(at, header->to, "(");
    for (; at < bracket && !(word < header->to && sg_token_in(at, "<")); at = sg_token_after(at)) {
        if (at->kind == SG_TOKEN_NAME) {
            function->first = at;
            function->text = at->text;
        }
    }
    if (bracket < header->to && bracket->partner > 0) {
        add_parameters(head, sg_parser_inside(header, bracket));
    }
    sg_node_add(function, head);
    if (sg_parser_is_in(header, SG_C_FAMILY)) {
        add_initializers(function, header, sg_token_find(bracket, header->to, ":"));
    }
    return function;
}

/* The last such word names it: a template's parameters have them too. */
static sg_node *open_container(const sg_parser *header) {
    sg_node *container = new_block(header, has(header, modules) ? SG_NODE_MODULE : SG_NODE_CLASS);
    for (const sg_token *at = header->at; at + 1 < header->to; at = sg_token_after(at)) {
        if ((sg_token_in(at, classes) || sg_token_in(at, modules) || sg_token_in(at, "for ::")) &&
            at[1].kind == SG_TOKEN_NAME &&
            (*at->text != ':' || sg_parser_is_in(header, SG_FORTRAN))) {
            container->text = at[1].text;
        }
    }
    return container;
}

static sg_node *open_by_header(const sg_parser *header) {
    const bool has_brackets = has(header, "(");
    const bool is_c = sg_parser_is_in(header, SG_C_FAMILY);
    if (has(header, "switch select match")) {
        return new_block(header, SG_NODE_CHOICE);
    }
    if (has(header, branches) || sg_token_in(header->to, "=>")) {
        return open_branch(header);
    }
    if (!is_c && has(header, functions)) {
        return open_function(header);
    }
    if ((has(header, classes) || has(header, modules)) && !(has_brackets && is_c)) {
        return open_container(header);
    }
    if (has(header, loops) && !(sg_parser_is_in(header, SG_JULIA) && has(header, "do"))) {
        return open_loop(*header);
    }
    return (has_brackets && is_c) || has(header, "do |") ? open_function(header)
                                                         : new_block(header, SG_NODE_BLOCK);
}

/* Adds the block that a header begins, and returns it. A later branch joins the choice before it.
 */
static sg_node *open_block(sg_node *parent, sg_parser header) {
    sg_node *block = open_by_header(&header);
    const bool is_later = block->kind == SG_NODE_BRANCH && sg_token_in(header.at, later_branches);
    sg_node *last = parent->count > 0 ? (sg_node *)parent->children[parent->count - 1] : NULL;
    sg_node *choice = parent->kind == SG_NODE_CHOICE                     ? parent
                      : is_later && last && last->kind == SG_NODE_CHOICE ? last
                                                                         : NULL;
    const bool is_named = block->kind >= SG_NODE_FUNCTION && !has(&header, "=");
    if (block->kind != SG_NODE_LOOP && !is_named) {
        sg_node *condition = sg_parse_opaque(header, sg_token_in(header.at, "associate with"));
        sg_node_add(is_later ? block : parent, condition);
    }
    if (block->kind == SG_NODE_BRANCH && !choice) {
        choice = new_block(&header, SG_NODE_CHOICE);
        sg_node_add(parent, choice);
    }
    sg_node_add(block->kind == SG_NODE_BRANCH ? choice : parent, block);
    return block;
}

static const sg_token *line_end(const sg_parser *parser, const sg_token *at) {
    do {
        at++;
    } while (at < parser->to && !at->starts_line);
    return at;
}

static bool is_directive(const sg_token *token, const char *words) {
    return sg_token_in(token, "#") && sg_token_in(token + 1, words);
}

/* A line that ends in an operator goes on, and so does a list of numbers that ends in a comma. */
static bool goes_on(const sg_token *at) {
    return sg_token_in(at - 1, "= + - * ^") ||
           (sg_token_in(at - 1, "/") && at->column > 0 && at->kind != SG_TOKEN_NAME) ||
           (sg_token_in(at - 1, ",") && !sg_token_in(at + 1, "="));
}

static const sg_token *statement_end(const sg_parser *parser, const char *stops) {
    const sg_token *at = parser->at;
    const bool needs_marks = sg_parser_is_in(parser, SG_FORTRAN | SG_PYTHON | SG_MATLAB);
    do {
        at = sg_token_after(at);
    } while (at < parser->to && !sg_token_in(at, stops) &&
             (!at->starts_line || (!needs_marks && goes_on(at)) ||
              (sg_parser_is_in(parser, SG_JULIA) && sg_token_in(at - 1, "/"))));
    return at < parser->to ? at : parser->to;
}

static void take_simple(sg_node *block, sg_parser *parser, const sg_token *end) {
    sg_parse_statement(block, sg_parser_part(parser, parser->at, end));
    parser->at = end;
}

/* Adds the next statement, with its blocks. */
static void take_statement(sg_node *block, sg_parser *parser);

static void take_all(sg_node *block, sg_parser parser) {
    while (parser.at < parser.to) {
        take_statement(block, &parser);
    }
}

/* Other braces hold a list. */
static bool opens_block(const sg_parser *parser, const sg_token *brace, bool has_opener) {
    if (brace == parser->at || brace->partner <= 0) {
        return brace->partner <= 1 || has_opener || brace[1].kind != SG_TOKEN_NUMBER;
    }
    const sg_token *close = brace + brace->partner;
    const bool initializes_member =
        brace > parser->at + 2 && sg_token_in(brace - 2, ": ,") && sg_token_in(close + 1, ", {");
    if (initializes_member || sg_token_in(brace - 1, "=")) {
        return false;
    }
    const bool follows_head = brace > parser->at + 1 &&
                              sg_token_in(brace - 1, ") } const override noexcept") &&
                              !sg_token_in(brace - 2, "]");
    return has_opener || follows_head ||
           sg_token_find(brace + 1, close, "; if for while switch") < close;
}

/* A snippet may lack its semicolons. */
static bool lacks_semicolon(const sg_token *at) {
    return at->starts_line &&
           (sg_token_in(at, "#") ||
            (at->kind == SG_TOKEN_NAME &&
             (at[-1].kind == SG_TOKEN_NUMBER || sg_token_in(at - 1, "} ]") ||
              (sg_token_in(at - 1, ")") && !sg_token_in(at, "const override noexcept where")))));
}

static void take_braces(sg_node *parent, sg_parser *parser, const sg_token *brace) {
    sg_node *block = open_block(parent, sg_parser_part(parser, parser->at, brace));
    const sg_token *close = brace->partner > 0 ? brace + brace->partner : parser->to;
    take_all(block, sg_parser_part(parser, brace + 1, close));
    parser->at = close < parser->to ? close + 1 : parser->to;
}

/* The cases of a switch, and a condition or a loop without braces. */
static bool take_c_clause(sg_node *block, sg_parser *parser) {
    const sg_token *word = parser->at;
    if (sg_token_in(word, "case default")) {
        const sg_token *colon = sg_token_find(word, parser->to, ": ;");
        sg_node *branch = open_block(block, sg_parser_part(parser, word, colon));
        for (parser->at = colon + (colon < parser->to);
             parser->at < parser->to && !sg_token_in(parser->at, "case default");) {
            take_statement(branch, parser);
        }
        return true;
    }
    if (word->kind == SG_TOKEN_NAME && word + 1 < parser->to && sg_token_in(word + 1, ":")) {
        sg_node_add(block, sg_node_new(parser->tree, SG_NODE_LABEL, word, parser->at += 2));
        return true;
    }
    word += sg_token_in(word, "else") && sg_token_in(word + 1, "if");
    const sg_token *body = sg_token_in(word, "if for while") && word[1].partner > 0
                               ? sg_token_after(word + 1)
                           : sg_token_in(word, "else do") ? word + 1
                                                          : parser->to;
    if (body >= parser->to || sg_token_in(body, "{")) {
        return false;
    }
    sg_node *inner = open_block(block, sg_parser_part(parser, parser->at, body));
    parser->at = body;
    take_statement(inner, parser);
    return true;
}

static void take_braced(sg_node *block, sg_parser *parser) {
    if (sg_parser_is_in(parser, SG_C_FAMILY) && take_c_clause(block, parser)) {
        return;
    }
    bool has_opener = false;
    const sg_token *at = parser->at;
    for (; at < parser->to && !sg_token_in(at, "; }") && !(at > parser->at && lacks_semicolon(at));
         at = sg_token_after(at)) {
        if (sg_token_in(at, "=>")) {
            sg_node *arm = open_block(block, sg_parser_part(parser, parser->at, at));
            const bool has_braces = sg_token_in(at + 1, "{") && at[1].partner > 0;
            parser->at = has_braces ? sg_token_after(at + 1) : sg_token_find(at, parser->to, ",");
            take_all(arm, has_braces ? sg_parser_inside(parser, at + 1)
                                     : sg_parser_part(parser, at + 1, parser->at));
            return;
        }
        if (sg_token_in(at, "{") && opens_block(parser, at, has_opener)) {
            take_braces(block, parser, at);
            return;
        }
        has_opener |= sg_token_in(at, parser->tree->language->openers);
    }
    take_simple(block, parser, at < parser->to ? at : parser->to);
}

static void take_indented(sg_node *block, sg_parser *parser) {
    const sg_token *word = parser->at + sg_token_in(parser->at, "async");
    const sg_token *colon = sg_token_in(word, parser->tree->language->openers)
                                ? statement_end(parser, ": ; =")
                                : parser->to;
    if (colon == parser->to || !sg_token_in(colon, ":") ||
        sg_token_in(word, "match case") > (colon > word + 1)) {
        take_simple(block, parser, statement_end(parser, ";"));
        return;
    }
    const sg_token *end = colon + 1;
    while (end < parser->to && (!end->starts_line || end->column > parser->at->column)) {
        end = sg_token_after(end);
    }
    take_all(open_block(block, sg_parser_part(parser, word, colon)),
             sg_parser_part(parser, colon + 1, end < parser->to ? end : parser->to));
    parser->at = end;
}

static bool is_closer(const sg_parser *parser, const sg_token *token) {
    return token->kind == SG_TOKEN_NAME && strncmp(token->text, "end", strlen("end")) == 0 &&
           (token->text[3] == '\0' ||
            sg_word_in(token->text + 3, parser->tree->language->openers)) &&
           (token[1].starts_line || !sg_token_in(token + 1, "= enum"));
}

static bool is_label(const sg_parser *parser) {
    const sg_token *at = parser->at;
    return sg_parser_is_in(parser, SG_FORTRAN) && at->kind == SG_TOKEN_NUMBER &&
           at + 1 < parser->to && !at[1].starts_line && at[1].kind == SG_TOKEN_NAME;
}

static const char *separators(const sg_parser *parser) {
    return sg_parser_is_in(parser, SG_MATLAB) ? "; ," : ";";
}

/* Up to the `end`, which is left; or to the statement that has the label of a DO. */
static void take_until_end(sg_node *parent, sg_node *block, sg_parser *parser, const char *label) {
    sg_node *const choice = block->kind == SG_NODE_CHOICE ? block : parent;
    const bool has_branches = block->kind == SG_NODE_CHOICE || block->kind == SG_NODE_BRANCH;
    while (parser->at < parser->to && !is_closer(parser, parser->at + is_label(parser))) {
        const sg_token *word = parser->at;
        if (has_branches && sg_token_in(word, later_branches) && !sg_token_in(word + 1, "=")) {
            parser->at = statement_end(parser, separators(parser));
            block = open_block(choice, sg_parser_part(parser, word, parser->at));
        } else if (sg_parser_is_in(parser, SG_MATLAB) && sg_token_in(word, "function") &&
                   block->kind == SG_NODE_FUNCTION) {
            return; /* MATLAB's functions need no end */
        } else if (label && is_label(parser) && strcmp(word->text, label) == 0) {
            /* The label is left for an outer loop that shares it, and then passed over. */
            sg_parser last = sg_parser_part(parser, word + 1, parser->to);
            take_statement(block, &last);
            return;
        } else {
            take_statement(block, parser);
        }
    }
    parser->at += parser->at < parser->to && is_label(parser);
    parser->at = parser->at < parser->to ? statement_end(parser, separators(parser)) : parser->to;
}

/* Whether a statement of Fortran, Julia or MATLAB begins a block that runs to an `end`. */
static bool opens_until_end(const sg_parser *header) {
    const sg_token *word = sg_token_find(header->at, header->to, header->tree->language->openers);
    if (word == header->to || sg_token_find(word, header->to, "end procedure") < header->to ||
        (word + 1 < header->to && sg_token_in(word + 1, "= % ."))) {
        return false;
    }
    if (!sg_parser_is_in(header, SG_FORTRAN)) {
        return word == header->at || sg_parser_is_in(header, SG_JULIA);
    }
    const bool is_first = word == header->at || sg_token_in(word - 1, ":");
    return sg_token_in(word, "function subroutine")
               ? word[1].kind == SG_TOKEN_NAME && !has(header, "::")
           : sg_token_in(word, "type")      ? is_first && !sg_token_in(word + 1, "( is")
           : sg_token_in(word, "interface") ? !has(header, ":: =")
                                            : is_first;
}

static void take_worded(sg_node *block, sg_parser *parser) {
    const sg_token *word = parser->at;
    if (is_label(parser)) {
        sg_node_add(block, sg_node_new(parser->tree, SG_NODE_LABEL, word, ++parser->at));
        return;
    }
    const sg_token *end = statement_end(parser, separators(parser));
    const sg_token *body = word + 1 < end ? sg_token_after(word + 1) : end;
    const sg_parser header = sg_parser_part(parser, word, end);
    if (sg_parser_is_in(parser, SG_FORTRAN) && sg_token_in(word, "if where forall") &&
        word[1].partner > 0 && body < end && !sg_token_in(body, "then =")) {
        parser->at = body;
        take_simple(open_block(block, sg_parser_part(parser, word, body)), parser, end);
    } else if (opens_until_end(&header)) {
        parser->at = end;
        take_until_end(block, open_block(block, header), parser,
                       sg_token_in(word, "do") && word[1].kind == SG_TOKEN_NUMBER ? word[1].text
                                                                                  : NULL);
    } else {
        take_simple(block, parser, end);
    }
}

static void add_macro(sg_node *block, sg_parser rest) {
    const sg_token *name = rest.at;
    if (name >= rest.to || name->kind != SG_TOKEN_NAME) {
        return;
    }
    const bool has_parameters = name + 1 < rest.to && name[1].partner > 0 && !name[1].follows_space;
    rest = sg_parser_part(&rest, has_parameters ? sg_token_after(name + 1) : name + 1, rest.to);
    sg_node *macro = sg_node_new(rest.tree, SG_NODE_MACRO, name, rest.to);
    sg_node_add(macro, has_parameters || has(&rest, "; " SG_ASSIGNERS)
                           ? sg_parse_opaque(rest, false)
                           : sg_parse_expression(rest));
    sg_node_add(block, has_parameters ? sg_node_add(macro, sg_parser_empty(&rest)) : macro);
}

/* The preprocessor's branches are read as the program's are, but for one that is commented out. */
static void take_directive(sg_node *block, sg_parser *parser) {
    const sg_token *word = parser->at + 1;
    const sg_parser line = sg_parser_part(parser, word, line_end(parser, parser->at));
    parser->at = line.to;
    if (sg_token_in(word, "define undef")) {
        add_macro(block, sg_parser_part(parser, word + 1, line.to));
    }
    if (line.at == line.to || !sg_token_in(word, "if ifdef ifndef elif else")) {
        return;
    }
    const sg_token *end = parser->at;
    for (int depth = 0; end < parser->to && (depth > 0 || !is_directive(end, "elif else endif"));
         end = line_end(parser, end)) {
        depth += is_directive(end, "if ifdef ifndef") - is_directive(end, "endif");
    }
    const bool is_off =
        sg_token_in(word, "if") && line.to == word + 2 && strcmp(word[1].text, "0") == 0;
    sg_node *branch = open_block(block, line);
    const sg_token *at = parser->at;
    while (at < end) {
        at = sg_token_after(at);
    }
    /* A branch that ends within brackets is read as if it were always taken. */
    if (at == end || is_off) {
        take_all(branch, sg_parser_part(parser, is_off ? end : parser->at, end));
        parser->at = end;
    }
}

static void take_statement(sg_node *block, sg_parser *parser) {
    const sg_token *start = parser->at;
    if (parser->depth++ >= SG_MOST_DEPTH) {
        sg_node_add(block, sg_parse_opaque(*parser, false));
        parser->at = parser->to;
    } else if (sg_token_in(start, "#") && !sg_parser_is_in(parser, SG_RUST)) {
        take_directive(block, parser);
    } else if (sg_token_in(start, "#")) {
        parser->at = sg_token_after(start + 1 + sg_token_in(start + 1, "!")); /* an attribute */
    } else if (!sg_token_in(start, "; ,")) {
        (sg_parser_is_in(parser, SG_WITH_BRACES) ? take_braced
         : sg_parser_is_in(parser, SG_PYTHON)    ? take_indented
                                                 : take_worded)(block, parser);
    }
    parser->depth--;
    parser->at = parser->at == start       ? start + 1
                 : parser->at < parser->to ? parser->at
                                           : parser->to;
}

void sg_syntax_init(sg_syntax *tree, const char *text, const sg_language *language,
                    bool is_free_form) {
    *tree = (sg_syntax){.language = language};
    sg_tokens_init(&tree->tokens, text, language, is_free_form);
    const sg_parser parser = {tree, tree->tokens.items, tree->tokens.items + tree->tokens.count, 0,
                              false};
    sg_node *root = new_block(&parser, SG_NODE_BLOCK);
    (language->id == SG_YAML ? sg_parse_yaml : take_all)(root, parser);
    tree->root = root;
}
