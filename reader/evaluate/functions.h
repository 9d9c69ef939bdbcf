/* The functions and constants that tables are written with, under the names of all languages. */
#ifndef SG_READER_EVALUATE_FUNCTIONS_H
#define SG_READER_EVALUATE_FUNCTIONS_H

#include "reader/evaluate/environment.h"

/* `name` has dots between its parts, and `arguments` is a list. NULL if the function is not known,
 * or does not take such arguments. */
const sg_value *sg_function_call(sg_environment *env, const char *name, const sg_value *arguments);

/* A value of the kind SG_CALL. */
const sg_value *sg_function_unevaluated(sg_arena *arena, const char *name,
                                        const sg_value *arguments);

/* NULL if the name is none of pi, the imaginary unit and the like. */
const sg_value *sg_function_constant(sg_arena *arena, const char *name);

#endif
