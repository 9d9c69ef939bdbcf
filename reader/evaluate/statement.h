/* Evaluates each statement of a tree once. No condition is decided, no loop is repeated and no
 * function of the text is called: what depends on one of these is unknown. */
#ifndef SG_READER_EVALUATE_STATEMENT_H
#define SG_READER_EVALUATE_STATEMENT_H

#include "reader/evaluate/environment.h"

void sg_evaluate_statements(sg_environment *env, const sg_node *block);

#endif
