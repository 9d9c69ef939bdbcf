/* What an assignment does to the variables. A change that cannot be followed is marked, so that the
 * old value is not taken for the final one. */
#ifndef SG_READER_EVALUATE_ASSIGNMENT_H
#define SG_READER_EVALUATE_ASSIGNMENT_H

#include "reader/evaluate/environment.h"

/* Forgets what the last expression has read. */
void sg_assign_begin(sg_environment *env);

/* A new variable of the current block, with a value unless that is NULL. */
sg_variable *sg_assign_new(sg_environment *env, const char *name, sg_type type,
                           const sg_value *value, int last_line);

void sg_assign_name(sg_environment *env, const char *name, const sg_value *value, int last_line);

/* The target is a name, perhaps with subscripts. */
void sg_assign_target(sg_environment *env, sg_token_span target, const sg_value *value,
                      int last_line);

/* Records a value that no variable holds: a call, or a list that is returned. */
void sg_assign_unnamed(sg_environment *env, const char *name, const sg_value *value, int last_line);

/* Notes that the current line changes a variable in some way. */
void sg_mark_changed(sg_environment *env, const char *name);

/* The list that is named first, as in &a[1], a.back() or begin(a); or NULL. */
const char *sg_first_list_name(sg_environment *env, sg_token_span span);

/* Notes that the current line changes that list, if there is one. */
void sg_mark_list_changed(sg_environment *env, sg_token_span span);

/* The a of a.back, for a path that has a dot. */
const char *sg_path_owner(sg_environment *env, const char *path);

/* Keeps an assignment such as x += c * h * v, or p2 = p1 - c * h * f(q), as a call of drift or
 * kick. Its sign follows the target. */
void sg_assign_update(sg_environment *env, sg_token_span target, sg_token_span value);

#endif
