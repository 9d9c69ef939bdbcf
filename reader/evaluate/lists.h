/* What stands between brackets: entries, arguments and indices. */
#ifndef SG_READER_EVALUATE_LISTS_H
#define SG_READER_EVALUATE_LISTS_H

#include "reader/evaluate/parser.h"

/* These take all that the parser holds. `bracket` is the one that opened it, or 0. */
const sg_value *sg_parse_list(sg_parser *parser, char bracket, sg_entry_parser *parse_entry);
const sg_value *sg_parse_indices(sg_parser *parser, sg_entry_parser *parse_entry);

#endif
