/* The functions, constants and types that tables are written with, under the names of all
 * languages. */
#ifndef SG_READER_EVALUATE_FUNCTIONS_H
#define SG_READER_EVALUATE_FUNCTIONS_H

#include "reader/evaluate/value.h"

/* `name` has dots between its parts, and `arguments` is a list. A function that is not known gives
 * a value of the kind SG_CALL. */
const sg_value *sg_function_call(sg_arena *arena, const char *name, const sg_value *arguments);

/* The call itself, whatever the function. */
const sg_value *sg_function_unevaluated(sg_arena *arena, const char *name,
                                        const sg_value *arguments);

/* NULL if the name is none of pi, the imaginary unit and the like. */
const sg_value *sg_function_constant(sg_arena *arena, const char *name);

/* What a word in a declaration or a cast says, if it is a built-in type. */
sg_type sg_type_of_word(const char *word);

/* The type of a real number of a Fortran kind. */
sg_type sg_kind_type(const sg_value *kind);

/* Whether a name is one that Fortran programs give to a kind, as dp. */
bool sg_is_kind_name(const char *name);

#endif
