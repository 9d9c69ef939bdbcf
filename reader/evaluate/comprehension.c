#include "reader/evaluate/comprehension.h"

#include "reader/evaluate/subscript.h"

static int find_clause(const sg_parser *parser, int from) {
    return sg_token_find(parser->tokens, (sg_span){from, parser->to}, "for");
}

bool sg_is_comprehension(const sg_parser *parser) {
    return find_clause(parser, parser->at) < parser->to;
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
    return part.at < part.to ? sg_parser_garble(&part)
           : count > 1       ? sg_subscript_range(part.arena, bounds[0], bounds, count)
                             : bounds[0];
}

/* Adds the entries for the clauses from this one on. Returns NULL, or why they are not known. */
static const sg_value *add_entries(sg_items *entries, const sg_parser *parser, int clause,
                                   sg_entry_parser *parse_entry) {
    if (clause == parser->to) {
        sg_parser formula = part_of(parser, parser->at, find_clause(parser, parser->at));
        sg_items_add(entries, parse_entry(&formula));
        return formula.at < formula.to ? sg_parser_garble(&formula) : NULL;
    }
    const int next = find_clause(parser, clause + 1);
    sg_parser head = part_of(parser, clause, next);
    const sg_token *name = sg_parser_peek(&head, 1);
    if (name->kind != SG_TOKEN_NAME || !sg_token_in(sg_parser_peek(&head, 2), "in =")) {
        return sg_parser_garble(&head);
    }
    const sg_value *source = take_source(part_of(parser, clause + 3, next), parse_entry);
    const sg_value *fault = source->kind == SG_LIST ? NULL : sg_value_doubt(parser->arena, source);
    for (int i = 0; !fault && i < source->count && entries->count <= SG_MOST_ITEMS; i++) {
        sg_parser inner = part_of(parser, parser->at, parser->to);
        const sg_binding bound = {name->text, source->items[i], parser->bindings};
        inner.bindings = &bound;
        parser->arena->work += 1 + parser->to - parser->at;
        fault = add_entries(entries, &inner, next, parse_entry);
    }
    return fault;
}

const sg_value *sg_parse_comprehension(sg_parser *parser, char bracket,
                                       sg_entry_parser *parse_entry) {
    sg_items entries = {0};
    const sg_value *fault =
        add_entries(&entries, parser, find_clause(parser, parser->at), parse_entry);
    const sg_value *list = sg_items_finish(parser->arena, &entries);
    parser->at = parser->to;
    if (fault || bracket != '(') {
        return fault ? fault : list;
    }
    sg_items_add(&entries, list);
    return sg_items_finish(parser->arena, &entries);
}
