/* Parses expressions, by precedence climbing. */
#include "reader/syntax/parser.h"

#include "base/text.h"

#include <string.h>

enum { SUM = 1, PRODUCT, RATIO, SIGNED, POWER };

/* Of a tree that grows to the left, as a long sum does. */
enum { LONGEST_CHAIN = 256 };

static const sg_token *peek(const sg_parser *parser, int ahead) {
    const sg_tokens *tokens = &parser->tree->tokens;
    return ahead < parser->to - parser->at ? parser->at + ahead : &tokens->items[tokens->count];
}

static bool sees(const sg_parser *parser, const char *words) {
    return sg_token_in(peek(parser, 0), words);
}

static bool accept(sg_parser *parser, const char *words) {
    const bool is_there = sees(parser, words);
    parser->at += is_there;
    return is_there;
}

static bool sees_group(const sg_parser *parser, const char *brackets) {
    return sees(parser, brackets) && parser->at->partner > 0 &&
           parser->at->partner < parser->to - parser->at;
}

/* Julia's :name, which counts as a string. */
static bool sees_symbol(const sg_parser *parser) {
    return sg_parser_is_in(parser, SG_JULIA) && sees(parser, ":") &&
           peek(parser, 1)->kind == SG_TOKEN_NAME;
}

/* Whether a space or a line end begins the next entry of a list here. */
static bool is_at_gap(const sg_parser *parser) {
    const sg_token *token = peek(parser, 0);
    return parser->is_spaced && token->follows_space &&
           (token->starts_line || token->kind != SG_TOKEN_SIGN || sg_token_in(token, "( [ {") ||
            (sg_token_in(token, "+ -") && !peek(parser, 1)->follows_space));
}

static sg_node *take(sg_parser *parser, sg_node_kind kind) {
    parser->at++;
    return sg_node_new(parser->tree, kind, parser->at - 1, parser->at);
}

/* A node that begins where its first child does. */
static sg_node *wrap(const sg_parser *parser, sg_node_kind kind, const char *text,
                     const sg_node *child) {
    sg_node *node = sg_node_new(parser->tree, kind, child->first, parser->at);
    node->text = text;
    return sg_node_add(node, child);
}

const sg_token *sg_path_start(const sg_token *from, const sg_token *end) {
    const sg_token *start = end;
    for (const sg_token *at = end; at > from;) {
        if (at[-1].partner < 0 && at - 1 + at[-1].partner >= from) {
            at += at[-1].partner - 1;
        } else if (at[-1].kind == SG_TOKEN_NAME) {
            start = --at;
            if (at == from || !sg_token_in(--at, ". -> % ::")) {
                break;
            }
        } else {
            break;
        }
    }
    return start;
}

static void add_written(sg_node *opaque, const sg_token *name, const sg_parser *parser) {
    if (name >= parser->to || name->kind != SG_TOKEN_NAME) {
        return;
    }
    sg_node *path = sg_node_new(parser->tree, SG_NODE_NAME, name, name + 1);
    for (; name + 2 < parser->to && sg_token_in(name + 1, ". -> %") && path->depth < SG_MOST_DEPTH;
         name += 2) {
        path = wrap(parser, SG_NODE_MEMBER, name[2].text, path);
    }
    sg_node_add(opaque, path);
}

sg_node *sg_parse_opaque(sg_parser parser, bool writes_all) {
    sg_node *opaque = sg_node_new(parser.tree, SG_NODE_OPAQUE, parser.at, parser.to);
    opaque->text = "this is outside what splitgen reads";
    const sg_token *from = parser.at;  /* of the next target */
    const sg_token *outer = parser.at; /* the next token outside brackets */
    for (const sg_token *at = parser.at; at < parser.to; at++) {
        /* Within brackets, most languages name an argument so. */
        const bool assigns = sg_token_in(at, SG_ASSIGNERS) &&
                             (at == outer || sg_parser_is_in(&parser, SG_WITH_BRACES));
        if (writes_all && (at == parser.at || !sg_token_in(at - 1, ". -> %"))) {
            add_written(opaque, at, &parser);
        } else if (assigns || sg_token_in(at, "++ -- :=")) {
            for (const sg_token *end = at - (at > from && sg_token_in(at - 1, "% :"));
                 end > from;) {
                const sg_token *start = sg_path_start(from, end);
                add_written(opaque,
                            start < end           ? start
                            : end[-1].partner < 0 ? end + end[-1].partner
                                                  : parser.to,
                            &parser);
                end = start < end && start > from && sg_token_in(start - 1, ",") ? start - 1 : from;
            }
            add_written(opaque, assigns ? parser.to : at + 1, &parser);
            from = at + 1;
        }
        outer = at == outer ? sg_token_after(at) : outer;
    }
    return opaque;
}

/* For all from `start` up to the end of the entry, which the next token spoils. */
static sg_node *refuse_entry(sg_parser *parser, const sg_token *start) {
    const sg_token *token = peek(parser, 0);
    const char *title = parser->tree->language->title;
    parser->at = sg_token_find(parser->at, parser->to, ", ;");
    return sg_node_set_text(
        sg_parse_opaque(sg_parser_part(parser, start, parser->at), false),
        token->kind == SG_TOKEN_END ? sg_format("a number is missing")
        : sg_token_in(token, "^ **")
            ? sg_format("%s does not raise to a power in %s", token->text, title)
        : sg_token_in(token, "for if")
            ? sg_format("'%s' would have to be run, and splitgen runs no code", token->text)
            : sg_format("'%.60s' is not understood at this place in %s", token->text, title));
}

static sg_node *refuse_depth(sg_parser *parser, const sg_token *start, int limit) {
    parser->at = parser->to;
    return sg_node_set_text(sg_parse_opaque(sg_parser_part(parser, start, parser->to), false),
                            sg_format("an expression is nested past the limit of %d", limit));
}

static sg_node *parse_above(sg_parser *parser, int level);

static sg_node *take_list(sg_parser *parser) {
    const sg_token *bracket = parser->at;
    parser->at = sg_token_after(bracket);
    sg_node *list = sg_parse_list(sg_parser_inside(parser, bracket), bracket->text);
    list->first = bracket;
    list->end = parser->at;
    return list;
}

/* The T of f<T>(x), f::<T>(x), A<T>::f or Julia's A{T}(x); or NULL. */
static sg_node *take_template(sg_parser *parser) {
    enum { LONGEST = 24 };
    const sg_token *start = parser->at;
    if (sg_parser_is_in(parser, SG_JULIA) && sees_group(parser, "{")) {
        parser->at = sg_token_after(start);
        return sg_node_new(parser->tree, SG_NODE_TYPE, start + 1, parser->at - 1);
    }
    const int skipped = sees(parser, "::");
    for (int i = skipped, depth = 0; i < LONGEST && sg_parser_is_in(parser, SG_WITH_BRACES); i++) {
        const sg_token *token = peek(parser, i);
        depth += sg_token_in(token, "<");
        if (depth == 0 || (token->kind == SG_TOKEN_SIGN && !sg_token_in(token, "< > , ::"))) {
            break;
        }
        depth -= sg_token_in(token, ">");
        if (depth == 0 && sg_token_in(peek(parser, i + 1), "( { ::")) {
            parser->at += i + 1;
            return sg_node_new(parser->tree, SG_NODE_TYPE, start + skipped + 1, token);
        }
    }
    return NULL;
}

/* The type of a C cast, or NULL. */
static sg_node *take_cast(sg_parser *parser) {
    if (!sg_parser_is_in(parser, SG_C_FAMILY) || !sees_group(parser, "(") ||
        peek(parser, 1)->kind != SG_TOKEN_NAME) {
        return NULL;
    }
    const sg_parser inside = sg_parser_inside(parser, parser->at);
    for (const sg_token *at = inside.at; at < inside.to; at = sg_token_after(at)) {
        if (at->kind != SG_TOKEN_NAME && !sg_token_in(at, ":: [") &&
            !(sg_token_in(at, "*") && at + 1 == inside.to)) {
            return NULL;
        }
    }
    const sg_token *next = peek(parser, parser->at->partner + 1);
    if (next->kind != SG_TOKEN_NAME && next->kind != SG_TOKEN_NUMBER && !sg_token_in(next, "( {") &&
        !(sg_token_in(next, "+ -") && sg_token_in(inside.to - 1, "double float int long"))) {
        return NULL;
    }
    parser->at = next;
    return sg_node_new(parser->tree, SG_NODE_TYPE, inside.at, inside.to);
}

static sg_node *parse_number(sg_parser *parser) {
    /* On paper, 1/2(x + y) may mean either. */
    const bool is_on_paper =
        sg_parser_is_in(parser, SG_PLAIN_TEXT) &&
        (parser->at == parser->tree->tokens.items || !sg_token_in(parser->at - 1, "/ ^ **"));
    sg_node *number = take(parser, SG_NODE_NUMBER);
    const sg_token *next = peek(parser, 0);
    if ((sg_parser_is_in(parser, SG_JULIA) || is_on_paper) && !next->follows_space &&
        (next->kind == SG_TOKEN_NAME || sg_token_in(next, "( \u221a"))) {
        number = wrap(parser, SG_NODE_BINARY, "*", number);
        sg_node_add(number, parse_above(parser, POWER));
    }
    return number;
}

static sg_node *parse_primary(sg_parser *parser) {
    const sg_token *token = peek(parser, 0);
    const sg_token *next = peek(parser, 1);
    if (token->kind == SG_TOKEN_NUMBER) {
        return parse_number(parser);
    }
    if ((sg_token_in(token, "big r u") && next->kind == SG_TOKEN_STRING && !next->follows_space) ||
        sees_symbol(parser)) {
        parser->at++;
        return take(parser, SG_NODE_STRING);
    }
    if (token->kind == SG_TOKEN_NAME || token->kind == SG_TOKEN_STRING) {
        return take(parser, token->kind == SG_TOKEN_NAME ? SG_NODE_NAME : SG_NODE_STRING);
    }
    if (!sees_group(parser, "( [ {")) {
        return refuse_entry(parser, parser->at);
    }
    sg_node *list = take_list(parser);
    if (sg_node_is(list, SG_NODE_LIST, "(") && list->count == 1 &&
        !sg_token_in(parser->at - 2, ",") && list->children[0]->kind != SG_NODE_KEYED) {
        list->kind = SG_NODE_GROUP;
    }
    return list;
}

/* What follows an operand and binds to it; NULL if nothing does. */
static sg_node *parse_suffix(sg_parser *parser, sg_node *operand, const sg_node **type) {
    const bool is_named = operand->kind == SG_NODE_NAME || operand->kind == SG_NODE_MEMBER;
    const sg_node *template = is_named ? take_template(parser) : NULL;
    *type = template ? template : *type;
    if (is_named && sees(parser, "! .") && peek(parser, 1)->partner > 0) {
        const bool has_mark = *parser->at++->text == '!' && sg_parser_is_in(parser, SG_JULIA);
        operand = has_mark ? sg_node_set_text(operand, sg_format("%s!", operand->text)) : operand;
    }
    const bool is_index = sees_group(parser, "[");
    if (is_index ||
        sees_group(parser, is_named && sg_parser_is_in(parser, SG_WITH_BRACES) ? "( {" : "(")) {
        sg_node *call = wrap(parser, is_index ? SG_NODE_INDEX : SG_NODE_CALL, "", operand);
        sg_node_add(call, take_list(parser));
        call = *type ? sg_node_add(call, *type) : call;
        *type = NULL;
        return call;
    }
    const char *dots = sg_parser_is_in(parser, SG_FORTRAN)       ? "%"
                       : sg_parser_is_in(parser, SG_WITH_BRACES) ? ". -> ::"
                                                                 : ". ->";
    if (peek(parser, 1)->kind == SG_TOKEN_NAME && accept(parser, dots)) {
        const char *name = parser->at++->text;
        return wrap(parser, SG_NODE_MEMBER, name, operand);
    }
    const char *sign = peek(parser, 0)->text;
    return accept(parser, "' .'") ? wrap(parser, SG_NODE_UNARY, sign, operand) : NULL;
}

static sg_node *parse_signed(sg_parser *parser) {
    const sg_token *start = parser->at;
    if (sees(parser, "@") &&
        sg_token_in(peek(parser, 1), "SVector MVector SArray big inbounds views")) {
        parser->at += 2;
        return parse_above(parser, SIGNED);
    }
    if (sees(parser,
             sg_parser_is_in(parser, SG_WITH_BRACES) ? "+ - & * new" : "+ - \u221a \u221b")) {
        sg_node *unary = take(parser, SG_NODE_UNARY);
        accept(parser, "mut");
        /* In Fortran, a sign takes a whole product: 2**-1*x is 2**(-(1*x)). */
        const sg_token *before = start - (start > parser->tree->tokens.items);
        const bool is_loose = sg_parser_is_in(parser, SG_FORTRAN) && sg_token_in(before, "**");
        const bool is_exponent = sg_parser_is_in(parser, SG_MATLAB) && sg_token_in(before, "^");
        sg_node_add(unary, parse_above(parser, is_exponent ? POWER + 1 : SIGNED));
        return is_loose && sees(parser, "* /") ? refuse_entry(parser, start) : unary;
    }
    const sg_node *type = take_cast(parser);
    if (type) {
        sg_node *cast = wrap(parser, SG_NODE_CAST, "", type);
        return sg_node_add(cast, parse_above(parser, SIGNED));
    }
    sg_node *operand = parse_primary(parser);
    for (sg_node *longer; !is_at_gap(parser) && (longer = parse_suffix(parser, operand, &type));) {
        operand = longer;
        if (operand->depth > LONGEST_CHAIN) {
            return refuse_depth(parser, start, LONGEST_CHAIN);
        }
    }
    return operand;
}

/* The level of the binary operator ahead, or 0. */
static int find_operator(const sg_parser *parser) {
    const sg_language *language = parser->tree->language;
    return is_at_gap(parser)                                                ? 0
           : sees(parser, language->powers)                                 ? POWER
           : sees(parser, language->floor_divisions) || sees(parser, "* /") ? PRODUCT
           : sees(parser, "+ -")                                            ? SUM
           : sees(parser, sg_parser_is_in(parser, SG_RUST) ? "as" : "//")   ? RATIO
                                                                            : 0;
}

static sg_node *parse_above(sg_parser *parser, int level) {
    const sg_token *start = parser->at;
    if (parser->depth >= 2 * SG_MOST_DEPTH) {
        return refuse_depth(parser, start, SG_MOST_DEPTH);
    }
    parser->depth++;
    sg_node *left = parse_signed(parser);
    for (int found; (found = find_operator(parser)) >= level;) {
        const sg_token *sign = parser->at++;
        if (sg_token_in(sign, "as") && parser->at < parser->to) {
            left = sg_node_add(wrap(parser, SG_NODE_CAST, "", take(parser, SG_NODE_TYPE)), left);
            left->first = start;
        } else {
            /* Powers group from the right, but in MATLAB. */
            const bool groups_left = found != POWER || sg_parser_is_in(parser, SG_MATLAB);
            left = wrap(parser, SG_NODE_BINARY, sign->text, left);
            sg_node_add(left, parse_above(parser, found + groups_left));
        }
        left = left->depth > LONGEST_CHAIN ? refuse_depth(parser, start, LONGEST_CHAIN) : left;
    }
    parser->depth--;
    return left;
}

static sg_node *parse_bound(sg_parser *parser) {
    return parser->at == parser->to || (sees(parser, ": :: .. ,") && !sees_symbol(parser))
               ? sg_parser_empty(parser)
               : parse_above(parser, SUM);
}

static sg_node *parse_range(sg_parser *parser) {
    sg_node *first = parse_bound(parser);
    if (!sees(parser, ": :: ..")) {
        return first->kind == SG_NODE_EMPTY ? refuse_entry(parser, parser->at) : first;
    }
    sg_node *range = wrap(parser, SG_NODE_RANGE, "", first);
    if (sees(parser, "::")) {
        sg_node_add(range, sg_parser_empty(parser));
    }
    while (range->count < 3 && accept(parser, ": :: ..")) {
        sg_node_add(range, parse_bound(parser));
    }
    return range;
}

/* Takes the key of an entry, as in `a=`, `.a =`, `"a":` and `:a =>`. NULL if there is none. */
static const char *take_key(sg_parser *parser, const char *bracket) {
    const int skipped = sees(parser, ". :");
    const sg_token *key = peek(parser, skipped);
    const bool has_colon =
        key->kind == SG_TOKEN_STRING || *bracket == '{' || sg_parser_is_in(parser, SG_YAML);
    const bool assigns = sg_parser_is_in(parser, SG_C_FAMILY) && skipped == 0;
    if (key->kind == SG_TOKEN_SIGN ||
        !sg_token_in(peek(parser, skipped + 1), assigns     ? ":"
                                                : has_colon ? "= => :"
                                                            : "= =>")) {
        return NULL;
    }
    parser->at += skipped + 2;
    return key->text;
}

static sg_node *parse_entry(sg_parser *parser, const char *bracket) {
    const char *key = take_key(parser, bracket);
    const sg_token *start = parser->at;
    bool spreads = sg_parser_is_in(parser, SG_PYTHON) && accept(parser, "*");
    sg_node *entry = parse_range(parser);
    spreads |= accept(parser, "...");
    if (parser->at < parser->to && !sees(parser, ", ;") &&
        !(is_at_gap(parser) && parser->at > start)) {
        entry = refuse_entry(parser, start);
    }
    entry = spreads ? wrap(parser, SG_NODE_SPREAD, "", entry) : entry;
    return key ? wrap(parser, SG_NODE_KEYED, key, entry) : entry;
}

/* As in [x / 2 for x in w]. */
static sg_node *parse_comprehension(const sg_parser *parser, const sg_token *clause) {
    sg_node *node =
        wrap(parser, SG_NODE_COMPREHENSION, "", sg_parse_between(parser, parser->at, clause));
    for (const sg_token *next; clause < parser->to; clause = next) {
        next = sg_token_find(clause + 1, parser->to, "for");
        sg_parser head = sg_parser_part(parser, clause, next);
        const bool is_simple = peek(&head, 1)->kind == SG_TOKEN_NAME &&
                               sg_token_in(peek(&head, 2), "in =") &&
                               sg_token_find(clause, next, ",") == next;
        if (!is_simple || node->count > SG_MOST_DEPTH) {
            return refuse_entry(&head, clause);
        }
        sg_node_add(node, wrap(parser, SG_NODE_KEYED, clause[1].text,
                               sg_parse_between(parser, clause + 3, next)));
    }
    return node;
}

/* Among numbers that only spaces part, "- 0.25" may be a subtraction or a negative entry. */
static const sg_token *find_lone_sign(const sg_parser *parser) {
    const sg_token *sign = NULL;
    bool has_gap = false;
    for (const sg_token *at = parser->at; at + 1 < parser->to; at = sg_token_after(at)) {
        const bool is_number = at->kind == SG_TOKEN_NUMBER;
        if (is_number && at + 2 < parser->to && sg_token_in(at + 1, "-") && at[1].follows_space &&
            at[2].kind == SG_TOKEN_NUMBER && at[2].follows_space) {
            sign = at + 1;
        }
        has_gap |= is_number && at[1].kind == SG_TOKEN_NUMBER;
    }
    return has_gap ? sign : NULL;
}

static sg_node *parse_rows(sg_parser *parser, const char *bracket) {
    sg_node *rows = sg_node_new(parser->tree, SG_NODE_ROWS, parser->at, parser->to);
    sg_node *row = sg_node_new(parser->tree, SG_NODE_LIST, parser->at, parser->at);
    row->text = bracket;
    while (parser->at < parser->to) {
        if (!sees(parser, ";")) {
            sg_node_add(row, parse_entry(parser, bracket));
        }
        if (!accept(parser, *bracket == '(' ? ", ;" : ",") &&
            (accept(parser, ";") ||
             (parser->is_spaced && parser->at < parser->to && parser->at->starts_line))) {
            rows = row->count > 0 ? sg_node_add(rows, row) : rows;
            row = sg_node_new(parser->tree, SG_NODE_LIST, parser->at, parser->at);
            row->text = bracket;
        }
    }
    return rows->count == 0 ? row : row->count > 0 ? sg_node_add(rows, row) : rows;
}

sg_node *sg_parse_list(sg_parser parser, const char *bracket) {
    const sg_token *clause = sg_parser_is_in(&parser, SG_PYTHON | SG_JULIA)
                                 ? sg_token_find(parser.at, parser.to, "for")
                                 : parser.to;
    if (clause < parser.to && *bracket) {
        sg_node *list = parse_comprehension(&parser, clause);
        return *bracket == '(' ? wrap(&parser, SG_NODE_LIST, bracket, list) : list;
    }
    const bool is_text = sg_parser_is_in(&parser, SG_PLAIN_TEXT);
    const sg_token *sign = is_text ? find_lone_sign(&parser) : NULL;
    if (sign) {
        parser.at = sign;
        return refuse_entry(&parser, sign);
    }
    const bool has_commas =
        sg_parser_is_in(&parser, SG_JULIA) && sg_token_find(parser.at, parser.to, ",") < parser.to;
    parser.is_spaced = sg_parser_is_in(&parser, SG_WITH_SPACED_LISTS) && !has_commas &&
                       (*bracket ? *bracket != '(' : is_text);
    const sg_token *colons = sg_parser_is_in(&parser, SG_FORTRAN) && *bracket == '['
                                 ? sg_token_find(parser.at, parser.to, "::")
                                 : parser.to;
    if (colons == parser.to) {
        return parse_rows(&parser, has_commas && *bracket == '[' ? "{" : bracket);
    }
    /* Fortran's [real(8) :: 1, 3] is as real([1, 3], 8). */
    sg_node *type = sg_node_new(parser.tree, SG_NODE_TYPE, parser.at, colons);
    if (parser.at[1].partner > 0) {
        sg_node_add(type, sg_parse_expression(sg_parser_inside(&parser, parser.at + 1)));
    }
    parser.at = colons + 1;
    sg_node *cast = wrap(&parser, SG_NODE_CAST, "", type);
    return sg_node_add(cast, parse_rows(&parser, bracket));
}

sg_node *sg_parse_expression(sg_parser parser) {
    sg_node *list = sg_parse_list(parser, "");
    if (list->kind == SG_NODE_LIST && list->count == 1 &&
        !(sg_token_in(parser.to - 1, ",") && sg_parser_is_in(&parser, SG_PYTHON))) {
        return (sg_node *)list->children[0];
    }
    return list->kind == SG_NODE_LIST && list->count == 0 ? refuse_entry(&parser, parser.at) : list;
}
