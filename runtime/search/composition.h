/* Starts for long compositions that never leave the conditions. A fresh one raises the order of a
 * single Strang step by triple jumps, and shortens the result after each. A varied one lengthens a
 * parent by steps that change nothing, lets them grow, and shortens it elsewhere. */
#ifndef SG_RUNTIME_SEARCH_COMPOSITION_H
#define SG_RUNTIME_SEARCH_COMPOSITION_H

#include "base/random.h"
#include "runtime/search/surface.h"

/* Points into itself, so it stays where it was initialized. */
typedef struct {
    const atomic_bool *stop;
    sg_strang_rows conditions[SG_MAX_ORDER / 2 + 1]; /* of order 2, 4, ... at 1, 2, ... */
    sg_strang_rows with_errors;
    sg_model model; /* the search's own, with its rows in the algebra of Y1, Y3, ... */
} sg_composer;

/* Whether a composer can serve this model. */
static inline bool sg_model_is_composable(const sg_model *model) {
    return model->strang_errors.rows > 0;
}

void sg_composer_init(sg_composer *composer, const sg_model *model, const atomic_bool *stop);
void sg_composer_clear(sg_composer *composer);

/* These three set a point that meets the model's conditions, though not always its bounds. They
 * return false if they get stuck, or `stop` was raised. */
bool sg_compose_afresh(double *point, const sg_composer *composer, sg_random random);
bool sg_compose_from_parent(double *point, const sg_composer *composer, const double *parent,
                            sg_random random);

/* From the weights of all steps of a longer symmetric composition. */
bool sg_compose_from_longer(double *point, const sg_composer *composer, const double *weights,
                            int steps, sg_random random);

#endif
