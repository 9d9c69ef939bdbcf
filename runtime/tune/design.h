/* Which probe teaches most: the one whose features lie furthest outside those that were run. */
#ifndef SG_RUNTIME_TUNE_DESIGN_H
#define SG_RUNTIME_TUNE_DESIGN_H

#include "base/matrix.h"

typedef struct {
    sg_matrix unknown; /* the covariance of the features' effects; at first the identity */
} sg_design;

void sg_design_init(sg_design *design, int features);
void sg_design_clear(sg_design *design);

/* Counts a scheme as run. */
void sg_design_add(sg_design *design, const double *features);

/* The variance of a prediction over that of a run. Under about 1, a run would teach little. */
double sg_design_leverage(const sg_design *design, const double *features);

#endif
