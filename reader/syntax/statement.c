/* Parses the statements that begin no block: declarations, assignments and calls. */
#include "reader/syntax/parser.h"

#include "base/text.h"

#include <string.h>

static const sg_token *find(const sg_parser *parser, const sg_token *from, const char *words) {
    return sg_token_find(from, parser->to, words);
}

/* A name, its dimensions and its value. `dimensions` are those that Fortran gives with the type. */
static sg_node *parse_declarator(sg_parser parser, const sg_node *type, const sg_node *dimensions) {
    while (parser.at < parser.to && sg_token_in(parser.at, "* & && const")) {
        parser.at++;
    }
    if (parser.at == parser.to || parser.at->kind != SG_TOKEN_NAME) {
        return sg_parse_opaque(parser, false);
    }
    sg_node *node =
        sg_node_add(sg_node_new(parser.tree, SG_NODE_DECLARATION, parser.at, parser.to), type);
    const char *bracket = sg_parser_is_in(&parser, SG_FORTRAN) ? "(" : "[";
    for (parser.at++;
         parser.at < parser.to && parser.at->partner > 0 && sg_token_in(parser.at, bracket);
         parser.at = sg_token_after(parser.at)) {
        dimensions = sg_parse_list(sg_parser_inside(&parser, parser.at), bracket);
    }
    sg_node_add(node, dimensions ? dimensions : sg_parser_empty(&parser));
    const bool has_sign = parser.at < parser.to && sg_token_in(parser.at, "=");
    return sg_node_add(node, parser.at >= parser.to
                                 ? sg_parser_empty(&parser)
                                 : sg_parse_between(&parser, parser.at + has_sign, parser.to));
}

static void add_declarators(sg_node *block, const sg_parser *parser, const sg_node *type,
                            const sg_node *dimensions) {
    parser->tree->has_types = true;
    for (const sg_token *at = parser->at, *end; at < parser->to; at = end + 1) {
        end = find(parser, at, ",");
        /* A comma may also stand among the arguments of a template. */
        while (end + 2 < parser->to && sg_token_in(end + 2, ">")) {
            end = find(parser, end + 1, ",");
        }
        sg_node_add(block, parse_declarator(sg_parser_part(parser, at, end), type, dimensions));
    }
}

static bool add_fortran_declaration(sg_node *block, sg_parser parser) {
    const sg_token *word = parser.at;
    const sg_token *colons = find(&parser, word, "::");
    const sg_token *at = word + 1 + sg_token_in(word + 1, "precision complex");
    if (!sg_token_in(
            word,
            "real double doubleprecision integer complex dimension character logical type class") ||
        at >= parser.to || sg_token_in(at, "= %") ||
        (at->partner > 0 && sg_token_in(sg_token_after(at), "= %"))) {
        return false;
    }
    sg_node *type = sg_node_new(parser.tree, SG_NODE_TYPE, word, colons < parser.to ? colons : at);
    if (at->partner > 0) {
        sg_node_add(type, sg_parse_expression(sg_parser_inside(&parser, at)));
        at = sg_token_after(at);
    } else if (sg_token_in(at, "*") && at + 1 < parser.to) {
        sg_node_add(type, sg_parse_between(&parser, at + 1, at + 2));
        at += 2;
    }
    const sg_token *attribute = sg_token_find(at, colons, "dimension");
    const sg_node *dimensions = attribute < colons && attribute[1].partner > 0
                                    ? sg_parse_list(sg_parser_inside(&parser, attribute + 1), "(")
                                    : NULL;
    parser.at = colons < parser.to ? colons + 1 : at;
    add_declarators(block, &parser, type, dimensions);
    return true;
}

/* The declared name is the first that follows a type, and is followed by no other. */
static bool add_c_declaration(sg_node *block, sg_parser parser) {
    const sg_token *start = parser.at;
    const sg_token *name = start; /* where the latest one begins, with its qualifiers */
    int angles = 0;
    for (const sg_token *at = start; at < parser.to; at++) {
        angles += sg_token_in(at, "<") - sg_token_in(at, ">");
        if (at->kind != SG_TOKEN_NAME &&
            (at == start || !(angles > 0 || sg_token_in(at, "> :: * & &&")))) {
            break;
        }
        if (at->kind != SG_TOKEN_NAME || angles != 0 || at == start) {
            continue;
        }
        name = sg_token_in(at - 1, "::") ? name : at;
        if (name > start && (at + 1 == parser.to || sg_token_in(at + 1, "= [ { ( ,"))) {
            parser.at = at;
            add_declarators(block, &parser, sg_node_new(parser.tree, SG_NODE_TYPE, start, name),
                            NULL);
            return true;
        }
    }
    return false;
}

/* Rust's let x: T = ..., const and static. */
static bool add_rust_declaration(sg_node *block, sg_parser parser) {
    const sg_token *sign = find(&parser, parser.at, "=");
    const sg_token *colon = sg_token_find(parser.at, sign, ":");
    if (sg_token_find(parser.at, colon, "let const static") == colon ||
        colon[-1].kind != SG_TOKEN_NAME) {
        return false;
    }
    parser.tree->has_types = true;
    sg_node *node = sg_node_new(parser.tree, SG_NODE_DECLARATION, colon - 1, parser.to);
    sg_node_add(node, sg_node_new(parser.tree, SG_NODE_TYPE, colon, sign));
    sg_node_add(node, sg_parser_empty(&parser));
    sg_node_add(block,
                sg_node_add(node, sign < parser.to ? sg_parse_between(&parser, sign + 1, parser.to)
                                                   : sg_parser_empty(&parser)));
    return true;
}

static void add_data(sg_node *block, const sg_parser *parser) {
    for (const sg_token *at = parser->at + 1; at < parser->to;) {
        const sg_token *open = find(parser, at, "/");
        const sg_token *close = find(parser, open + 1, "/");
        if (close == parser->to) {
            sg_node_add(block, sg_parse_opaque(sg_parser_part(parser, at, close), true));
            return;
        }
        sg_node *data = sg_node_new(parser->tree, SG_NODE_DATA, at, close + 1);
        sg_node_add(data, sg_parse_list(sg_parser_part(parser, at, open), ""));
        sg_node_add(block,
                    sg_node_add(data, sg_parse_list(sg_parser_part(parser, open + 1, close), "")));
        at = close + 1 + sg_token_in(close + 1, ",");
    }
}

/* Without an annotation of its type; and in plain text, without the words before it. */
static sg_node *parse_target(const sg_parser *parser, const sg_token *from, const sg_token *to) {
    if (sg_parser_is_in(parser, SG_PYTHON | SG_JULIA | SG_RUST)) {
        to = sg_token_find(from, to, sg_parser_is_in(parser, SG_JULIA) ? "::" : ":");
    }
    if (sg_parser_is_in(parser, SG_PLAIN_TEXT) && sg_token_find(from, to, ",") == to &&
        sg_path_start(from, to) < to) {
        from = sg_path_start(from, to);
    }
    sg_node *target = sg_parse_between(parser, from, to);
    return target->kind == SG_NODE_OPAQUE ? sg_parse_opaque(sg_parser_part(parser, from, to), true)
                                          : target;
}

/* Several may follow each other, as in a1 = 0.5, b1 = 1; or form a chain, as in a1 = a2 = 0.5. */
static void add_assignments(sg_node *block, const sg_parser *parser) {
    sg_node *node = NULL;
    for (const sg_token *at = parser->at, *sign = find(parser, at, SG_ASSIGNERS);
         sign < parser->to;) {
        const sg_token *next = find(parser, sign + 1, SG_ASSIGNERS);
        const bool is_chain = next < parser->to && (sg_parser_is_in(parser, SG_PYTHON) ||
                                                    sg_path_start(sign + 1, next) == sign + 1);
        const sg_token *end = is_chain            ? sign + 1
                              : next < parser->to ? sg_path_start(sign + 1, next)
                                                  : next;
        const bool is_separated = next == parser->to || sg_token_in(end - 1, ",") ||
                                  sg_parser_is_in(parser, SG_PLAIN_TEXT);
        if (is_chain ? !sg_token_in(sign, "=") || !sg_token_in(next, "=") : !is_separated) {
            sg_node_add(block,
                        sg_parse_opaque(sg_parser_part(parser, node ? node->first : at, parser->to),
                                        false));
            return;
        }
        node = node ? node : sg_node_new(parser->tree, SG_NODE_ASSIGNMENT, at, end);
        node->text = sign->text;
        sg_node_add(node, parse_target(parser, at, sign));
        if (!is_chain) {
            sg_node_add(block, sg_node_add(node, sg_parse_between(parser, sign + 1, end)));
            node = NULL;
        }
        at = end;
        sign = next;
    }
}

/* Julia's f(x) = ... */
static bool add_short_function(sg_node *block, const sg_parser *parser) {
    const sg_token *at = parser->at;
    if (at->kind != SG_TOKEN_NAME || !sg_token_in(at + 1, "(") ||
        !sg_token_in(sg_token_after(at + 1), "= where ::")) {
        return false;
    }
    sg_node *function = sg_node_new(parser->tree, SG_NODE_FUNCTION, at, parser->to);
    sg_node_add(function, sg_node_add(sg_node_new(parser->tree, SG_NODE_BLOCK, at, at),
                                      sg_parse_opaque(sg_parser_inside(parser, at + 1), true)));
    const sg_token *sign = find(parser, at, "=");
    sg_node *result = sg_node_new(parser->tree, SG_NODE_RETURN, sign, parser->to);
    sg_node_add(block, sg_node_add(function, sg_node_add(result, sg_parse_between(parser, sign + 1,
                                                                                  parser->to))));
    return true;
}

/* Input, deletion, and Fortran's ways to give a variable a second name. */
static bool writes_what_it_names(const sg_parser *parser) {
    if (sg_parser_is_in(parser, SG_FORTRAN)) {
        return sg_token_in(parser->at, "read equivalence namelist") ||
               (find(parser, parser->at, "=>") < parser->to &&
                find(parser, parser->at, "::") == parser->to);
    }
    const sg_token *shift = find(parser, parser->at, "< >");
    return sg_parser_is_in(parser, SG_PYTHON)
               ? sg_token_in(parser->at, "del")
               : shift + 1 < parser->to && sg_token_in(shift, ">") && sg_token_in(shift + 1, ">");
}

/* Statements that begin with a word of the language. */
static bool add_keyword_statement(sg_node *block, sg_parser parser) {
    const sg_token *word = parser.at;
    const bool is_fortran = sg_parser_is_in(&parser, SG_FORTRAN);
    const bool has_sign = find(&parser, word, SG_ASSIGNERS) < parser.to;
    parser.tree->has_goto |= sg_token_in(word, "goto go");
    if (!has_sign && sg_token_in(word, "implicit use include global nonlocal goto go")) {
        sg_node_add(block, sg_node_new(parser.tree, SG_NODE_DIRECTIVE, word, parser.to));
    } else if (!has_sign && writes_what_it_names(&parser)) {
        sg_node_add(block, sg_parse_opaque(sg_parser_part(&parser, word + 1, parser.to), true));
    } else if (!has_sign && is_fortran && sg_token_in(word, "data")) {
        add_data(block, &parser);
    } else if (is_fortran && sg_token_in(word, "parameter") &&
               sg_token_after(word + 1) == parser.to) {
        const sg_parser inside = sg_parser_inside(&parser, word + 1);
        add_assignments(block, &inside);
    } else if (!has_sign && sg_token_in(word, "return yield")) {
        sg_node *result = sg_node_new(parser.tree, SG_NODE_RETURN, word, parser.to);
        sg_node_add(block, sg_node_add(result, sg_parse_between(&parser, word + 1, parser.to)));
    } else {
        return false;
    }
    return true;
}

/* Eigen fills a vector with v << 1, 2, 3. */
static bool add_comma_initializer(sg_node *block, const sg_parser *parser) {
    const sg_token *name = parser->at;
    if (!sg_token_in(name + 1, "<<") || find(parser, name, ",") == parser->to) {
        return false;
    }
    sg_node *node = sg_node_new(parser->tree, SG_NODE_ASSIGNMENT, name, parser->to);
    node->text = "=";
    sg_node_add(node, sg_parse_between(parser, name, name + 1));
    sg_node_add(block, sg_node_add(node, sg_parse_between(parser, name + 2, parser->to)));
    return true;
}

static const sg_token *skip_prefixes(const sg_parser *parser) {
    const sg_token *at = parser->at;
    const char *words = sg_parser_is_in(parser, SG_FORTRAN)  ? "call"
                        : sg_parser_is_in(parser, SG_JULIA)  ? "const local global"
                        : sg_parser_is_in(parser, SG_PYTHON) ? "await"
                                                             : "";
    while (at + 2 < parser->to && sg_parser_is_in(parser, SG_JULIA) && sg_token_in(at, "@")) {
        at += 2;
    }
    return at + (at + 1 < parser->to && sg_token_in(at, words) && !sg_token_in(at + 1, "="));
}

void sg_parse_statement(sg_node *block, sg_parser parser) {
    if (parser.at >= parser.to || add_keyword_statement(block, parser)) {
        return;
    }
    parser.at = skip_prefixes(&parser);
    if (sg_parser_is_in(&parser, SG_FORTRAN) ? add_fortran_declaration(block, parser)
        : sg_parser_is_in(&parser, SG_C_FAMILY)
            ? add_c_declaration(block, parser) || add_comma_initializer(block, &parser)
        : sg_parser_is_in(&parser, SG_RUST)
            ? add_rust_declaration(block, parser)
            : sg_parser_is_in(&parser, SG_JULIA) && add_short_function(block, &parser)) {
        return;
    }
    parser.at += sg_parser_is_in(&parser, SG_RUST) && sg_token_in(parser.at, "let");
    if (find(&parser, parser.at, SG_ASSIGNERS) < parser.to) {
        add_assignments(block, &parser);
    } else {
        sg_node_add(block, sg_parse_expression(parser));
    }
}
