/* Arithmetic on values, both as their author meant it and as the language carries it out. Results
 * are exact, or have SG_ROOT_DIGITS; what cannot be computed is an unknown value. */
#ifndef SG_READER_EVALUATE_ARITHMETIC_H
#define SG_READER_EVALUATE_ARITHMETIC_H

#include "reader/evaluate/calculation.h"

/* The sign is one of + - * / ^, or \ to divide and round down. Lists go entry by entry. */
const sg_value *sg_value_combine(sg_arena *arena, char sign, const sg_value *left,
                                 const sg_value *right);
const sg_value *sg_value_negate(sg_arena *arena, const sg_value *value);
const sg_value *sg_value_conjugate(sg_arena *arena, const sg_value *value);

const sg_value *sg_value_apply(sg_arena *arena, sg_ball_function *function, const sg_value *value);

/* As a cast or a declaration does. Single precision is then the author's choice. */
const sg_value *sg_value_convert(sg_arena *arena, const sg_value *value, sg_type type);

/* If single precision changes the scalar, the cause and the cure become its pitfall. */
sg_value *sg_value_as_single(sg_arena *arena, const sg_value *scalar, const char *cause,
                             const char *cure);

/* The message gets the line in front. */
const sg_pitfall *sg_pitfall_new(sg_arena *arena, bool is_rounding, const char *message);

#endif
