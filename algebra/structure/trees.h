/* Nyström trees, the terms of q'' = M f(q). A node A, a drift, has at most one child, a B. A node
 * B, a kick, has any number of children A. A tree spells a word for each way to list its nodes with
 * parents first. */
#ifndef SG_ALGEBRA_STRUCTURE_TREES_H
#define SG_ALGEBRA_STRUCTURE_TREES_H

#include "algebra/words/form.h"

/* Past this the trees take many seconds to spell. */
enum { SG_MAX_TREE_NODES = 14 };

typedef struct {
    sg_form form;  /* without gradients; its name is like B(A,A(B)) */
    long symmetry; /* the number of its automorphisms */
} sg_tree;

/* All trees of so many nodes. They are made once and last as long as the process. */
const sg_tree *sg_trees(int *count, int nodes);

/* Appends the trees that tell the Lie elements of this degree apart, as far as any tree can. */
void sg_independent_trees(sg_forms *forms, int nodes, bool has_gradient);

#endif
