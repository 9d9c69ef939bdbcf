/* The statements with which C and Fortran introduce variables. */
#ifndef SG_SCHEME_TABLES_SOURCE_DECLARATION_H
#define SG_SCHEME_TABLES_SOURCE_DECLARATION_H

#include "scheme/tables/source/script.h"

/* Reads a typed declaration or a DATA statement. False if the statement is neither. */
bool sg_declaration_read(sg_script *script, sg_span statement);

/* What follows #define. */
void sg_declaration_read_macro(sg_script *script, sg_span rest);

#endif
