/* Evaluates an expression of any of the languages. */
#ifndef SG_READER_EVALUATE_EXPRESSION_H
#define SG_READER_EVALUATE_EXPRESSION_H

#include "reader/evaluate/environment.h"

const sg_value *sg_evaluate(sg_environment *env, const sg_node *node);

/* What stands in a subscript of `list`: a list with an index for each depth, or an unknown value.
 */
const sg_value *sg_evaluate_indices(sg_environment *env, const sg_node *indices,
                                    const sg_value *list);

/* Whether it is a[i], or a(i) in a language that may mean an entry by that, or a.at(i). */
bool sg_is_subscript(const sg_environment *env, const sg_node *node);

/* The name of the variable that a node stands for, as tab.a for tab->a and tabs.ruth for
 * tabs["ruth"]; or NULL. Where a subscript is not known it is left out, and `is_exact` is cleared.
 */
const char *sg_path_of(sg_environment *env, const sg_node *node, bool *is_exact);

/* The name of the variable into which something like &a[1], a.begin() + 1 or *a leads; or NULL. */
const char *sg_root_of(sg_environment *env, const sg_node *node);

#endif
