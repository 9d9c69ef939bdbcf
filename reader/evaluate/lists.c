#include "reader/evaluate/lists.h"

#include "base/memory.h"
#include "reader/evaluate/comprehension.h"
#include "reader/evaluate/subscript.h"

static bool has_comma(const sg_parser *parser) {
    return sg_token_find(parser->tokens, (sg_span){parser->at, parser->to}, ",") < parser->to;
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
    const char *key = sg_parser_take_key(parser);
    *spreads = parser->arena->language->joins_lists && sg_parser_accept(parser, "*");
    const sg_value *entry = parse_entry(parser);
    *spreads |= sg_parser_accept(parser, "...");
    if (parser->at < parser->to && !sg_parser_sees(parser, ", ;") &&
        !(sg_parser_is_at_gap(parser) && parser->at > start)) {
        entry = sg_parser_garble(parser);
        parser->at = sg_token_find(parser->tokens, (sg_span){parser->at, parser->to}, ", ;");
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
    sg_items items = {0};
    for (int i = 0; i < times && i <= SG_MOST_ITEMS; i++) {
        sg_items_add(&items, pair->items[0]);
    }
    return sg_items_finish(parser->arena, &items);
}

const sg_value *sg_parse_list(sg_parser *parser, char bracket, sg_entry_parser *parse_entry) {
    const sg_language *language = parser->arena->language;
    if (language->has_comprehensions && bracket && sg_is_comprehension(parser)) {
        return sg_parse_comprehension(parser, bracket, parse_entry);
    }
    const bool is_plain_text = sg_language_is_plain(language);
    if (is_plain_text && find_lone_sign(parser) < parser->to) {
        parser->at = find_lone_sign(parser);
        return sg_parser_garble(parser);
    }
    const bool has_commas = language->has_implied_products && has_comma(parser);
    parser->is_spaced = language->has_spaced_lists && !has_commas &&
                        (bracket == '[' || bracket == '{' || (bracket == '\0' && is_plain_text));
    const bool splices = language->splices_lists && bracket == '[' && !has_commas;
    if (language->is_fortran && bracket == '[') {
        const int colons = sg_token_find(parser->tokens, (sg_span){parser->at, parser->to}, "::");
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
    return parts[0] ? parts[0] : sg_parser_garble(parser);
}

const sg_value *sg_parse_indices(sg_parser *parser, sg_entry_parser *parse_entry) {
    sg_items indices = {0};
    do {
        sg_items_add(&indices, take_index(parser, parse_entry));
    } while (sg_parser_accept(parser, ",") && !sg_arena_is_spent(parser->arena));
    const sg_value *list = sg_items_finish(parser->arena, &indices);
    return parser->at < parser->to ? sg_parser_garble(parser) : list;
}
