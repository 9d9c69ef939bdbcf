#ifndef SG_READER_EVALUATE_STATEMENT_H
#define SG_READER_EVALUATE_STATEMENT_H

#include "reader/evaluate/environment.h"

/* What follows #define. */
void sg_declaration_read_macro(sg_script *script, sg_span rest);

/* Reads a statement that begins no block: a declaration, assignments or a call. */
void sg_statement_read(sg_script *script, sg_span statement);

#endif
