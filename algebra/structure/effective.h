/* The effective residuals of a core K are those of exp(-Z) K exp(Z), where Z has even degrees
 * only, and in each cancels some forms of the next (docs/processing.md). They are polynomials in
 * K's own residuals. */
#ifndef SG_ALGEBRA_STRUCTURE_EFFECTIVE_H
#define SG_ALGEBRA_STRUCTURE_EFFECTIVE_H

#include "algebra/structure/subspace.h"

enum { SG_MAX_EFFECTIVE_DEGREE = SG_MAX_EFFECTIVE_ORDER + 3 };

/* A form among all those of the structure. */
typedef struct {
    int degree;
    int index;
} sg_form_place;

/* A multiple of a product of residuals, which stand by degree. */
typedef struct {
    fmpq_t coefficient;
    int count;
    sg_form_place factors[SG_MAX_EFFECTIVE_DEGREE / 2];
} sg_monomial;

/* Without terms for a form that Z cancels. */
typedef struct {
    sg_monomial *terms;
    int count;
} sg_effective_form;

/* How many conditions of a symmetric table its processor meets; 0 if there is no processing. */
int sg_removable_conditions(const sg_structure *structure, int order);

/* One for each form of a degree from 2 on, in the forms of that degree and of the odd ones below
 * it. They are true once the degrees more than 2 below are met. They are made once and last as long
 * as the process. */
const sg_effective_form *sg_effective_forms(const sg_structure *structure, int degree);

#endif
