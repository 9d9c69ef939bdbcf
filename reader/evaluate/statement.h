/* Evaluates one statement: a declaration, a macro, an assignment, a call, or a change to a list in
 * place. */
#ifndef SG_READER_EVALUATE_STATEMENT_H
#define SG_READER_EVALUATE_STATEMENT_H

#include "reader/evaluate/environment.h"

/* What follows #define. */
void sg_statement_read_macro(sg_environment *env, sg_token_span rest);

/* Reads a statement that begins no block: a declaration, assignments or a call. */
void sg_statement_read(sg_environment *env, sg_token_span statement);

#endif
