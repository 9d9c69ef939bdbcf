/* The parser: expression.c, statement.c and block.c each build on the one before, and yaml.c on the
 * first. */
#ifndef SG_READER_SYNTAX_PARSER_H
#define SG_READER_SYNTAX_PARSER_H

#include "reader/syntax/tree.h"

/* The tokens from `at` up to, and without, `to`. */
typedef struct {
    sg_syntax *tree;
    const sg_token *at;
    const sg_token *to;
    int depth;
    bool is_spaced; /* within a list whose entries spaces may separate */
} sg_parser;

#define SG_ASSIGNERS "= += -= *= /= ^= |= &= <<= >>= **= //="

static inline sg_parser sg_parser_part(const sg_parser *parser, const sg_token *from,
                                       const sg_token *to) {
    return (sg_parser){parser->tree, from < to ? from : to, to, parser->depth + 1, false};
}

/* What stands between a bracket and its partner. */
static inline sg_parser sg_parser_inside(const sg_parser *parser, const sg_token *bracket) {
    return sg_parser_part(parser, bracket + 1, bracket + bracket->partner);
}

static inline bool sg_parser_is_in(const sg_parser *parser, unsigned languages) {
    return sg_language_is(parser->tree->language, languages);
}

/* These four take all that the parser holds. A list has the bracket that opened it, or "". */
sg_node *sg_parse_list(sg_parser parser, const char *bracket);

/* Several expressions, with commas between them, come to a list. */
sg_node *sg_parse_expression(sg_parser parser);

/* An opaque node that writes to whatever is assigned in it; or, with `writes_all`, named in it. */
sg_node *sg_parse_opaque(sg_parser parser, bool writes_all);

/* An expression of the tokens from `from` up to `to`. */
static inline sg_node *sg_parse_between(const sg_parser *parser, const sg_token *from,
                                        const sg_token *to) {
    return sg_parse_expression(sg_parser_part(parser, from, to));
}

static inline sg_node *sg_parser_empty(const sg_parser *parser) {
    return sg_node_new(parser->tree, SG_NODE_EMPTY, parser->at, parser->at);
}

/* Adds a statement that begins no block. */
void sg_parse_statement(sg_node *block, sg_parser parser);

/* Where the name that ends before `end` begins, with its members and subscripts; or `end`. */
const sg_token *sg_path_start(const sg_token *from, const sg_token *end);

void sg_parse_yaml(sg_node *root, sg_parser parser);

void sg_syntax_init(sg_syntax *tree, const char *text, const sg_language *language,
                    bool is_free_form);

#endif
