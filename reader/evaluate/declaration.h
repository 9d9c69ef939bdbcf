/* The statements with which C and Fortran introduce variables. */
#ifndef SG_READER_EVALUATE_DECLARATION_H
#define SG_READER_EVALUATE_DECLARATION_H

#include "reader/evaluate/environment.h"

/* Reads a typed declaration or a DATA statement. False if the statement is neither. */
bool sg_declaration_read(sg_script *script, sg_span statement);

/* What follows #define. */
void sg_declaration_read_macro(sg_script *script, sg_span rest);

#endif
