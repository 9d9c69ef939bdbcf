/* Variations of a point that keep much of what makes it good. */
#ifndef SG_RUNTIME_SEARCH_MOVES_H
#define SG_RUNTIME_SEARCH_MOVES_H

#include "base/random.h"
#include "runtime/search/model.h"
#include "runtime/search/pool.h"

typedef struct {
    const sg_model *model;
    const sg_pool *parents;
    sg_random random;
    double *point;
    int variables; /* those of steps: gradients are nearly linear, so the descent finds them */
    double size;   /* of a typical variable */
    int period;    /* the variables of one stage, or of one step of a composition */
    int substeps;  /* of the point as a chain, or 0 */
} sg_mover;

void sg_mover_init(sg_mover *made, const sg_model *model, const sg_pool *parents, sg_random random);

/* The better a parent, the likelier. */
const double *sg_mover_pick_parent(sg_mover *made);

/* One of the moves that the model allows. */
int sg_mover_pick_move(sg_mover *made);

/* Varies the point in place. */
void sg_mover_move(sg_mover *made, int move);

#endif
