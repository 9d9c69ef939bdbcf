/* Evaluates an expression of any of the languages: its literals, names, calls and operators. */
#ifndef SG_READER_EVALUATE_EXPRESSION_H
#define SG_READER_EVALUATE_EXPRESSION_H

#include "reader/evaluate/environment.h"

/* Several expressions, with commas between them, come to a list. */
const sg_value *sg_evaluate(sg_environment *env, sg_token_span span);

/* What stands between the brackets of a subscript of `list`: a list with an index for each depth.
 */
const sg_value *sg_evaluate_subscript(sg_environment *env, sg_token_span span,
                                      const sg_value *list);

/* Takes a name such as tab->a or np.pi, and returns it with dots and without `self` or `this`. */
const char *sg_take_path(sg_environment *env, int *at, int to);

#endif
