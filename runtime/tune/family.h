/* The schemes among which a direct fit moves: those of one problem that meet its order conditions
 * and the restrictions. A point holds the problem's unknowns, with real and imaginary parts apart.
 */
#ifndef SG_RUNTIME_TUNE_FAMILY_H
#define SG_RUNTIME_TUNE_FAMILY_H

#include "algebra/problem/system.h"
#include "base/matrix.h"
#include "runtime/search/model.h"
#include "scheme/permutation.h"
#include "scheme/sequence.h"

typedef struct {
    sg_system system;
    sg_permutation permutation; /* from the problem's operators to the simulator's */
    sg_restrictions restrictions;
    const sg_scheme *processed; /* whose processor every scheme gets; may be NULL */
    int parts;                  /* 2 if it is complex */
    int variables;
    sg_matrix map; /* part i of the entries is offsets[i] + row i . point */
    double *offsets;
} sg_family;

/* On failure there is nothing to clear. */
sg_status sg_family_init(sg_family *family, const sg_problem *problem,
                         const sg_restrictions *restrictions, sg_error *error);

/* The same for the stages, gradients and order of operators that the flows have. The rest comes
 * from `kind`. */
sg_status sg_family_init_around(sg_family *family, const sg_flows *flows, const sg_problem *kind,
                                const sg_restrictions *restrictions, sg_error *error);
void sg_family_clear(sg_family *family);

/* Finds the point of these flows. False if they are no member, to about 6 digits. */
bool sg_family_locate(double *point, const sg_family *family, const sg_flows *flows);

/* Moves a point onto the conditions and within the bounds. False if that fails. */
bool sg_family_project(double *point, const sg_family *family);

/* The rows are an orthonormal basis of the directions that keep the conditions. */
void sg_family_init_tangents(sg_matrix *tangents, const sg_family *family, const double *point);

/* With the digits of doubles, and without a name. */
void sg_family_init_scheme(sg_scheme *scheme, const sg_family *family, const double *point);

#endif
