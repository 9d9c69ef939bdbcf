/* The types of the languages, as far as they change a number: integers, and single precision. */
#ifndef SG_READER_EVALUATE_TYPES_H
#define SG_READER_EVALUATE_TYPES_H

#include "reader/evaluate/environment.h"

/* What a word says if it is a built-in type, or has been defined as one; else SG_UNTYPED. */
sg_type sg_type_of_word(sg_environment *env, const char *word);

/* Whether a word is named as projects name their type of reals: T, Scalar, real_t, REAL_C. */
bool sg_word_suggests_real(const char *word);

/* `kind` is the value of a Fortran type's kind, or NULL. */
sg_declared sg_type_read(sg_environment *env, const sg_node *type, const sg_value *kind);

/* The type of a real number of a Fortran kind. */
sg_type sg_kind_type(const sg_value *kind);

/* Whether a name is one that Fortran programs give to a kind, as dp. */
bool sg_is_kind_name(const char *name);

/* A value as a variable of this type holds it. */
const sg_value *sg_value_store(sg_arena *arena, const sg_value *value, const sg_declared *declared);

/* A number as it is written, with its suffix. A string that holds a number is that number. */
const sg_value *sg_literal_value(sg_environment *env, const sg_node *literal);

#endif
