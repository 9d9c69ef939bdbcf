/* Finds an exact solution beside the given numbers (docs/refine-and-certify.md). */
#ifndef SG_RUNTIME_REFINE_REFINE_H
#define SG_RUNTIME_REFINE_REFINE_H

#include "scheme/equations/equations.h"

typedef struct {
    slong accuracy;   /* bits after the binary point */
    double reach;     /* the most by which a coefficient may differ from the given one */
    double tolerance; /* by how much the given ones are likely to be off */
    bool needs_proof; /* without it, singular solutions are accepted on convergence alone */
} sg_refine_options;

typedef struct {
    acb_ptr numbers; /* balls around the solution, one for each given number */
    int count;
    double distance; /* an upper bound, over the coefficients */
    int held;        /* the dimension of the family that the solution was taken from */
} sg_solution;

/* On failure there is nothing to clear. */
sg_status sg_refine(sg_solution *solution, const sg_equations *equations,
                    const sg_refine_options *options, sg_error *error);
void sg_solution_clear(sg_solution *solution);

#endif
