/* The evaluator: statement.c runs a tree, with assignment.c and update.c for what statements set,
 * and expression.c, functions.c and types.c for the values. */
#ifndef SG_READER_EVALUATE_EVALUATOR_H
#define SG_READER_EVALUATE_EVALUATOR_H

#include "reader/evaluate/arithmetic.h"
#include "reader/evaluate/environment.h"

void sg_evaluate_statements(sg_environment *env, const sg_node *block);

/* Sets a whole variable: the one of this name, or else with `declared` a new one of this block. */
sg_variable *sg_assign_name(sg_environment *env, const char *name, const sg_declared *declared,
                            const sg_value *value);

/* The target is a name, an entry, or a list of targets. */
void sg_assign(sg_environment *env, const sg_node *target, const sg_value *value);

/* Records a value that no variable holds: a call, or a list that is returned. */
void sg_assign_unnamed(sg_environment *env, const char *name, const sg_value *value);

/* Notes that a variable may now be a second name for the lists that `source` leads into. */
void sg_assign_alias(sg_environment *env, const char *name, const sg_node *source);

/* Follows a.append(x), push!(a, x) and the like. False if the call is none of these. */
bool sg_assign_by_method(sg_environment *env, const sg_node *call);

/* Records an assignment such as x += c * h * v, or p2 = p1 - c * h * f(q), as a call of drift or
 * kick with the step c * h. That reads what the velocity or the force is computed from. */
void sg_update_record(sg_environment *env, const char *name, const char *sign,
                      const sg_node *value);

const sg_value *sg_evaluate(sg_environment *env, const sg_node *node);
sg_declared sg_evaluate_type(sg_environment *env, const sg_node *type);

/* What stands in a subscript of `list`: a list with an index for each depth, or else unknown. */
const sg_value *sg_evaluate_indices(sg_environment *env, const sg_node *indices,
                                    const sg_value *list);

/* Whether it is a[i], or a(i) in a language that may mean an entry by that, or a.at(i). */
bool sg_is_subscript(const sg_environment *env, const sg_node *node);

/* The name of the variable that a node stands for, as tab.a for tab->a and tabs.ruth for
 * tabs["ruth"]; or NULL. A subscript that is not known is left out; the exact path is then NULL. */
const char *sg_path_of(sg_environment *env, const sg_node *node);
const char *sg_exact_path_of(sg_environment *env, const sg_node *node);

/* The name of the variable into which something like &a[1], a.begin() + 1 or *a leads; or NULL. */
const char *sg_root_of(sg_environment *env, const sg_node *node);

/* `name` has dots between its parts, and `arguments` is a list. NULL if the function is not known,
 * or does not take such arguments. */
const sg_value *sg_function_call(sg_environment *env, const char *name, const sg_value *arguments);

/* NULL if the name is none of pi, the imaginary unit and the like. */
const sg_value *sg_function_constant(sg_arena *arena, const char *name);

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
