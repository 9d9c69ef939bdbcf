/* A scheme as a chain of substeps: first-order steps that take the operators forwards and backwards
 * in turn, so that each exponential where two substeps meet is the sum of their lengths. The
 * substeps of a composition are its Strang steps.
 *
 * Sums of powers of the lengths are among the conditions, and moving a substep keeps them and
 * leaves the other substeps as they are. Every scheme of two operators is a chain. With more
 * operators the chains are the lifted schemes, a smaller ansatz with far fewer conditions. */
#ifndef SG_RUNTIME_SEARCH_CHAIN_H
#define SG_RUNTIME_SEARCH_CHAIN_H

#include "base/random.h"
#include "runtime/search/model.h"

typedef struct {
    int count;
    sg_complex rest; /* of the last exponential, beyond its substep */
    sg_complex substeps[SG_MAX_COEFFICIENTS];
} sg_chain;

/* The substeps that the model's points have, or 0 where its variables are too few to move as a
 * chain, or do not form one. */
int sg_chain_length(const sg_model *model);

void sg_chain_read(sg_chain *chain, const sg_model *model, const double *point);
void sg_chain_write(double *point, const sg_model *model, const sg_chain *chain);

/* The moves. `inserted` is the length of a new substep, which comes with one that cancels it. */
typedef void sg_chain_move(sg_chain *chain, sg_complex inserted, sg_random *random);

sg_chain_move sg_chain_move_substep;
sg_chain_move sg_chain_move_short_substep;
sg_chain_move sg_chain_move_pair;
sg_chain_move sg_chain_shuffle;
sg_chain_move sg_chain_reinsert;
sg_chain_move sg_chain_merge_and_insert;
sg_chain_move sg_chain_rescale_inserted;

#endif
