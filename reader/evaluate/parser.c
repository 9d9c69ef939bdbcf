#include "reader/evaluate/parser.h"

#include "base/memory.h"
#include "reader/evaluate/functions.h"

#include <string.h>

const sg_token *sg_parser_peek(const sg_parser *parser, int ahead) {
    const int at = parser->at + ahead;
    return &parser->tokens[at < parser->to ? at : parser->env->tokens.count];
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

/* Takes the key of an entry, as in `a=`, `.a =`, `"a":` and `:a =>`. NULL if there is none. */
static const char *take_key(sg_parser *parser) {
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

const sg_value *sg_parser_error(const sg_parser *parser) {
    const sg_token *token = sg_parser_peek(parser, 0);
    sg_value *unknown =
        token->kind == SG_TOKEN_END ? sg_value_unknown(parser->arena, "a number is missing")
        : sg_token_in(token, "^ **")
            ? sg_value_unknown(parser->arena, "%s does not raise to a power in %s", token->text,
                               parser->arena->language->title)
        : sg_token_in(token, "for if")
            ? sg_value_unknown(parser->arena,
                               "'%s' would have to be run, and splitgen runs no code", token->text)
            : sg_value_unknown(parser->arena, "'%.60s' is not understood at this place in %s",
                               token->text, parser->arena->language->title);
    unknown->line = token->kind == SG_TOKEN_END ? unknown->line : token->line;
    unknown->is_syntax_error = true;
    return unknown;
}

/* The first of these words from a token on, or else the end. */
static int find_from(const sg_parser *parser, int from, const char *words) {
    return sg_token_find(parser->tokens, from, parser->to, words);
}

static sg_parser part_of(const sg_parser *parser, int from, int to) {
    sg_parser part = *parser;
    part.at = from;
    part.to = to;
    part.depth++;
    return part;
}

/* Julia's 1:n is a list here. */
static const sg_value *take_source(sg_parser part, sg_entry_parser *parse_entry) {
    const sg_value *bounds[3] = {parse_entry(&part)};
    int count = 1;
    while (count < 3 && sg_parser_accept(&part, ":")) {
        bounds[count++] = parse_entry(&part);
    }
    return part.at < part.to ? sg_parser_error(&part)
           : count > 1       ? sg_subscript_range(part.arena, bounds[0], bounds, count)
                             : bounds[0];
}

/* Adds the entries for the clauses from this one on. Returns NULL, or why they are not known. */
static const sg_value *add_entries(sg_items *entries, const sg_parser *parser, int clause,
                                   sg_entry_parser *parse_entry) {
    if (clause == parser->to) {
        sg_parser formula = part_of(parser, parser->at, find_from(parser, parser->at, "for"));
        sg_items_add(entries, parse_entry(&formula));
        return formula.at < formula.to ? sg_parser_error(&formula) : NULL;
    }
    const int next = find_from(parser, clause + 1, "for");
    sg_parser head = part_of(parser, clause, next);
    const sg_token *name = sg_parser_peek(&head, 1);
    if (name->kind != SG_TOKEN_NAME || !sg_token_in(sg_parser_peek(&head, 2), "in =")) {
        return sg_parser_error(&head);
    }
    const sg_value *source = take_source(part_of(parser, clause + 3, next), parse_entry);
    const sg_value *fault =
        source->kind == SG_LIST ? NULL : sg_value_as_unknown(parser->arena, source);
    for (int i = 0; !fault && i < source->count && entries->count <= SG_MOST_ITEMS; i++) {
        sg_parser inner = part_of(parser, parser->at, parser->to);
        const sg_binding bound = {name->text, source->items[i], parser->bindings};
        inner.bindings = &bound;
        parser->arena->work += 1 + parser->to - parser->at;
        fault = add_entries(entries, &inner, next, parse_entry);
    }
    return fault;
}

/* As in [x / 2 for x in w]. Within parentheses, the list is their one entry. */
static const sg_value *parse_comprehension(sg_parser *parser, char bracket,
                                           sg_entry_parser *parse_entry) {
    sg_items entries = {0};
    const sg_value *fault =
        add_entries(&entries, parser, find_from(parser, parser->at, "for"), parse_entry);
    const sg_value *list = sg_items_finish(parser->arena, &entries);
    parser->at = parser->to;
    return fault ? fault : bracket == '(' ? sg_value_repeat(parser->arena, list, 1) : list;
}

/* Among numbers that only spaces part, "- 0.25" may be a subtraction or a negative entry. */
static int find_lone_sign(const sg_parser *parser) {
    const sg_token *tokens = parser->tokens;
    int sign = parser->to;
    bool has_gap = false;
    for (int at = parser->at + 1; at + 1 < parser->to; at = sg_token_after(tokens, at)) {
        const bool follows_number =
            tokens[at - 1].kind == SG_TOKEN_NUMBER && tokens[at].follows_space;
        if (follows_number && sg_token_in(&tokens[at], "-") &&
            tokens[at + 1].kind == SG_TOKEN_NUMBER && tokens[at + 1].follows_space) {
            sign = at;
        }
        has_gap |= (follows_number && tokens[at].kind == SG_TOKEN_NUMBER) ||
                   (tokens[at].kind == SG_TOKEN_NUMBER && tokens[at + 1].kind == SG_TOKEN_NUMBER);
    }
    return has_gap ? sign : parser->to;
}

/* An entry must end at a separator; if it does not, all up to the next one is unknown. */
static const sg_value *take_entry(sg_parser *parser, sg_entry_parser *parse_entry, bool *spreads) {
    const int start = parser->at;
    const char *key = take_key(parser);
    *spreads = parser->arena->language->joins_lists && sg_parser_accept(parser, "*");
    const sg_value *entry = parse_entry(parser);
    *spreads |= sg_parser_accept(parser, "...");
    if (parser->at < parser->to && !sg_parser_sees(parser, ", ;") &&
        !(sg_parser_is_at_gap(parser) && parser->at > start)) {
        entry = sg_parser_error(parser);
        parser->at = find_from(parser, parser->at, ", ;");
    }
    if (!key) {
        return entry;
    }
    sg_value *keyed = sg_value_copy(parser->arena, entry);
    keyed->key = key;
    return keyed;
}

/* A row of one number is that number, so that a column is a list. */
static void end_row(sg_parser *parser, sg_items *rows, sg_items *row, bool is_a_column) {
    if (row->count == 1 || is_a_column) {
        for (int i = 0; i < row->count && i < SG_MOST_ITEMS; i++) {
            sg_items_add(rows, row->items[i]);
        }
        sg_items_finish(parser->arena, row);
    } else if (row->count > 1) {
        sg_items_add(rows, sg_items_finish(parser->arena, row));
    }
}

/* Rust's [x; n] */
static const sg_value *repeat(sg_parser *parser, const sg_value *pair) {
    int times = 0;
    if (pair->count != 2 || !sg_value_get_whole(&times, pair->items[1])) {
        return sg_value_unknown(parser->arena, "the length of a list is not known");
    }
    return sg_value_repeat(parser->arena, pair->items[0], times);
}

const sg_value *sg_parse_list(sg_parser *parser, char bracket, sg_entry_parser *parse_entry) {
    const sg_language *language = parser->arena->language;
    if (language->has_comprehensions && bracket &&
        find_from(parser, parser->at, "for") < parser->to) {
        return parse_comprehension(parser, bracket, parse_entry);
    }
    const bool is_plain_text = sg_language_is_plain(language);
    if (is_plain_text && find_lone_sign(parser) < parser->to) {
        parser->at = find_lone_sign(parser);
        return sg_parser_error(parser);
    }
    const bool has_commas =
        language->has_implied_products && find_from(parser, parser->at, ",") < parser->to;
    parser->is_spaced = language->has_spaced_lists && !has_commas &&
                        (bracket == '[' || bracket == '{' || (bracket == '\0' && is_plain_text));
    const bool splices = language->splices_lists && bracket == '[' && !has_commas;
    if (language->is_fortran && bracket == '[') {
        const int colons = find_from(parser, parser->at, "::");
        parser->at = colons < parser->to ? colons + 1 : parser->at;
    }
    sg_items rows = {0};
    sg_items row = {0};
    int entries = 0; /* in this row */
    bool has_rows = false;
    bool is_a_column = false;
    while (parser->at < parser->to) {
        bool spreads = false;
        const sg_value *entry = take_entry(parser, parse_entry, &spreads);
        (spreads || (splices && entry->depth <= 1) ? sg_items_splice : sg_items_add)(&row, entry);
        is_a_column = ++entries == 1 && splices && (entry->is_column || !language->has_orientation);
        if (sg_parser_accept(parser, bracket == '(' ? ", ;" : ",")) {
            continue;
        }
        if (sg_parser_accept(parser, ";") || (parser->is_spaced && parser->at < parser->to &&
                                              sg_parser_peek(parser, 0)->starts_line)) {
            end_row(parser, &rows, &row, is_a_column);
            has_rows = true;
            entries = 0;
        }
    }
    if (!has_rows) {
        return sg_items_finish(parser->arena, &row);
    }
    end_row(parser, &rows, &row, is_a_column);
    sg_value *list = sg_items_finish(parser->arena, &rows);
    list->is_column = list->depth <= 1;
    if (list->count == 1 && list->items[0]->kind == SG_LIST) {
        return list->items[0];
    }
    return language->has_spaced_lists ? list : repeat(parser, list);
}

static const sg_value *take_index(sg_parser *parser, sg_entry_parser *parse_entry) {
    const sg_value *parts[3] = {0};
    int count = 0;
    do {
        const bool is_left_out = parser->at == parser->to || sg_parser_sees(parser, ": :: .. ,");
        parts[count++] = is_left_out ? NULL : parse_entry(parser);
        if (count == 1 && sg_parser_sees(parser, "::")) {
            count++;
        }
    } while (count < SG_COUNT(parts) && sg_parser_accept(parser, ": :: .."));
    if (count > 1) {
        return sg_subscript_range(parser->arena, parser->subscripted, parts, count);
    }
    return parts[0] ? parts[0] : sg_parser_error(parser);
}

const sg_value *sg_parse_indices(sg_parser *parser, sg_entry_parser *parse_entry) {
    sg_items indices = {0};
    do {
        sg_items_add(&indices, take_index(parser, parse_entry));
    } while (sg_parser_accept(parser, ",") && !sg_arena_is_exhausted(parser->arena));
    const sg_value *list = sg_items_finish(parser->arena, &indices);
    return parser->at < parser->to ? sg_parser_error(parser) : list;
}
