/* One term of log S, as far as a structure sees it: through the values of independent forms. */
#ifndef SG_ALGEBRA_MEASURE_ERROR_SPACE_H
#define SG_ALGEBRA_MEASURE_ERROR_SPACE_H

#include "algebra/structure/structure.h"
#include "algebra/words/lie.h"
#include "base/matrix.h"

/* The forms of one degree. Only a generalized order has more than one such part. */
typedef struct {
    sg_lie_basis basis;
    sg_form *forms;
    int first_form;
    int form_count;
    int first_word;    /* where its words begin among all those of the space */
    sg_matrix section; /* for trees: a column of brackets for each form; else empty */
} sg_error_part;

typedef struct {
    sg_error_part parts[SG_MAX_ORDER];
    int part_count;
    int all_words;
} sg_error_space;

/* The forms stand by degree, and must outlive the space. */
void sg_error_space_init(sg_error_space *space, const sg_forms *forms, int operators);
void sg_error_space_clear(sg_error_space *space);

/* The coefficients of all words in a Lie element at which the forms have these values. */
void sg_error_space_expand(double *all, const sg_error_space *space, const double *values);

/* With log S = X + E + F + ..., where F lies `gap` degrees above the leading term E: takes the
 * residuals of F's forms to their values at F, scaled by the factorial of E's degree. `leading`
 * holds the residuals of the space's forms. */
void sg_error_space_next(double *values, const sg_forms *next, int gap, const sg_error_space *space,
                         const double *leading);

#endif
