/* Linear equations that hold a point to the symmetric compositions within its ansatz.
 *
 * Those meet far fewer conditions. So they may be the only schemes where an ansatz has more
 * conditions than unknowns, and a free descent has next to no chance of coming upon them. */
#ifndef SG_RUNTIME_SEARCH_EQUALITIES_H
#define SG_RUNTIME_SEARCH_EQUALITIES_H

#include "runtime/search/model.h"

typedef struct {
    sg_bound *bounds; /* the model's own, then the equalities as bounds whose two ends are 0 */
    int count;
    int *variables; /* what the equalities point into */
    double *weights;
} sg_equalities;

/* There are equalities only for two operators with more conditions than unknowns, in a symmetric or
 * general ansatz. With more operators, chains find the lifted schemes, which include these. */
void sg_equalities_init(sg_equalities *equalities, const sg_model *model);
void sg_equalities_clear(sg_equalities *equalities);

#endif
