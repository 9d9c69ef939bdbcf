#ifndef SG_READER_EVALUATE_LITERAL_H
#define SG_READER_EVALUATE_LITERAL_H

#include "reader/evaluate/environment.h"

/* The value of a number or a string. A string that holds a number is that number. */
const sg_value *sg_literal_value(sg_script *script, const sg_token *token);

/* The type of a real number of a Fortran kind. */
sg_type sg_kind_type(const sg_value *kind);

/* Whether a name is one that Fortran programs give to a kind, as dp. */
bool sg_is_kind_name(const char *name);

#endif
