/* A small dense linear program, by the active-set method. */
#ifndef SG_BASE_LINEAR_PROGRAM_H
#define SG_BASE_LINEAR_PROGRAM_H

#include "base/matrix.h"

/* Minimizes the last coordinate of a point, subject to row i of `normals` times the point being at
 * most limits[i], for the first `count` rows. The point must meet these to begin with, and they
 * must bound the minimum. Rows and limits are rescaled. */
void sg_linear_minimize(double *point, sg_matrix *normals, double *limits, int count);

#endif
