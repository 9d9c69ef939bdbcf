#ifndef SG_SCHEME_TABLES_SOURCE_STATEMENT_H
#define SG_SCHEME_TABLES_SOURCE_STATEMENT_H

#include "scheme/tables/source/script.h"

/* Reads a statement that begins no block: a declaration, assignments or a call. */
void sg_statement_read(sg_script *script, sg_span statement);

#endif
