/* A formula for each entry of a known list, as in [x / 2 for x in w]. */
#ifndef SG_READER_EVALUATE_COMPREHENSION_H
#define SG_READER_EVALUATE_COMPREHENSION_H

#include "reader/evaluate/parser.h"

bool sg_is_comprehension(const sg_parser *parser);

/* Takes all that the parser holds. Within parentheses, the list is their one entry. */
const sg_value *sg_parse_comprehension(sg_parser *parser, char bracket,
                                       sg_entry_parser *parse_entry);

#endif
