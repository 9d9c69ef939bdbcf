#ifndef SG_READER_EVALUATE_ASSIGNMENT_H
#define SG_READER_EVALUATE_ASSIGNMENT_H

#include "reader/evaluate/environment.h"

/* Forgets what the last expression has read. */
void sg_store_begin(sg_script *script);

/* A new variable of the current block, with a value unless that is NULL. */
sg_variable *sg_store_declare(sg_script *script, const char *name, sg_type type,
                              const sg_value *value, int last_line);

void sg_store_name(sg_script *script, const char *name, const sg_value *value, int last_line);

/* The target is a name, perhaps with subscripts. */
void sg_store_target(sg_script *script, sg_span target, const sg_value *value, int last_line);

/* Keeps a value that no variable holds: a call, or a list that is returned. */
void sg_store_loose(sg_script *script, const char *name, const sg_value *value, int last_line);

/* Notes that the current line changes a variable in some way. */
void sg_store_unfollowed(sg_script *script, const char *name);

/* The list that is named first, as in &a[1], a.back() or begin(a); or NULL. */
const char *sg_store_list_in(sg_script *script, sg_span span);

/* Notes that the current line changes that list, if there is one. */
void sg_store_mark(sg_script *script, sg_span span);

/* The a of a.back, for a path that has a dot. */
const char *sg_store_owner(sg_script *script, const char *path);

/* Keeps an assignment such as x += c * h * v, or p2 = p1 - c * h * f(q), as a call of drift or
 * kick. Its sign follows the target. */
void sg_update_read(sg_script *script, sg_span target, sg_span value);

#endif
