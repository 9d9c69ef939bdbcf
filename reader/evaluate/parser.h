/* A position in the tokens of an expression, and the parts of the grammar that need no operators:
 * casts, keys, and the entries, arguments and indices between brackets. */
#ifndef SG_READER_EVALUATE_PARSER_H
#define SG_READER_EVALUATE_PARSER_H

#include "reader/evaluate/environment.h"

/* The name that stands for each entry of a list in turn. */
typedef struct sg_binding {
    const char *name;
    const sg_value *value;
    const struct sg_binding *outer;
} sg_binding;

typedef struct {
    sg_environment *env;
    sg_arena *arena;
    const sg_token *tokens;
    int at;
    int to;
    int depth;
    bool is_spaced;              /* within a list whose entries spaces may separate */
    const sg_value *subscripted; /* whose last index `end` is; or NULL */
    const sg_binding *bindings;
} sg_parser;

typedef const sg_value *sg_entry_parser(sg_parser *parser);

/* The token so far ahead; past the end, one of the kind SG_TOKEN_END. */
const sg_token *sg_parser_peek(const sg_parser *parser, int ahead);

static inline bool sg_parser_sees(const sg_parser *parser, const char *words) {
    return sg_token_in(sg_parser_peek(parser, 0), words);
}

bool sg_parser_accept(sg_parser *parser, const char *words);

/* Whether the next token is a bracket that is closed in time, and one of these. */
bool sg_parser_sees_group(const sg_parser *parser, const char *brackets);

/* Steps over a bracket, and returns a parser for what it holds. */
sg_parser sg_parser_enter(sg_parser *parser);

/* Whether a space or a line end begins the next entry of a list here. */
bool sg_parser_is_at_gap(const sg_parser *parser);

/* Takes a C cast, and returns its type; SG_UNTYPED if there is none. */
sg_type sg_parser_take_cast(sg_parser *parser);

/* Takes the arguments of a template, if there are any, and returns the built-in type in them. */
sg_type sg_parser_take_template(sg_parser *parser);

/* An unknown value for a syntax error at the next token. */
const sg_value *sg_parser_error(const sg_parser *parser);

/* These two take all that the parser holds. `bracket` is the one that opened it, or 0. */
const sg_value *sg_parse_list(sg_parser *parser, char bracket, sg_entry_parser *parse_entry);
const sg_value *sg_parse_indices(sg_parser *parser, sg_entry_parser *parse_entry);

#endif
