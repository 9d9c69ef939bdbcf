/* What an assignment does to the variables. A change that cannot be followed is marked, so that the
 * old value is not taken for the final one. */
#ifndef SG_READER_EVALUATE_ASSIGNMENT_H
#define SG_READER_EVALUATE_ASSIGNMENT_H

#include "reader/evaluate/environment.h"

/* Sets a whole variable: the one of this name, or else with `declared` a new one of this block. */
sg_variable *sg_assign_name(sg_environment *env, const char *name, const sg_declared *declared,
                            const sg_value *value, int last_line);

/* The target is a name, an entry, or a list of targets. */
void sg_assign(sg_environment *env, const sg_node *target, const sg_value *value, int last_line);

/* Records a value that no variable holds: a call, or a list that is returned. */
void sg_assign_unnamed(sg_environment *env, const char *name, const sg_value *value, int last_line);

/* Notes that a variable may now be a second name for the lists that `source` leads into. */
void sg_assign_alias(sg_environment *env, const char *name, const sg_node *source);

/* Follows a.append(x), push!(a, x) and the like. False if the call is none of these. */
bool sg_assign_by_method(sg_environment *env, const sg_node *call);

#endif
