/* What an exact scheme near a given one satisfies, as real equations. setup.c sets them up
 * and runtime/refine solves them. Every solution meets all the conditions of the order. */
#ifndef SG_SCHEME_EQUATIONS_EQUATIONS_H
#define SG_SCHEME_EQUATIONS_EQUATIONS_H

#include "algebra/words/form.h"
#include "algebra/words/frame.h"
#include "base/relations.h"
#include "scheme/shape.h"

/* With residuals r1 of the scheme and r2 of its pair: r1 = 0, r2 = 0, kappa (r1 - r2) = r1. The
 * last kind has no residual, and is in double_roots.h. */
typedef enum { SG_OF_SCHEME, SG_OF_PAIR, SG_OF_ESTIMATE, SG_OF_DOUBLE_ROOT } sg_owner;

/* What keeps a 2 x 2 matrix from being a multiple of the identity. */
typedef enum { SG_UPPER_ENTRY, SG_LOWER_ENTRY, SG_DIAGONAL_DIFFERENCE } sg_matrix_defect;

typedef struct {
    sg_owner owner;
    sg_form form;
    bool imaginary; /* which part of the equation */

    /* Of a double root, in place of the form: which number its step size is, and what vanishes. */
    int root;
    sg_matrix_defect defect;
} sg_condition;

typedef struct {
    sg_frame frames[2]; /* of the scheme, and of its pair, which may have no stages */
    int coefficients;   /* the entries of both */
    int count;          /* with a Milne pair's kappa, and the double roots */
    sg_number *given;   /* the scheme's coefficients, the pair's, kappa, the roots */

    sg_relations relations; /* the shape and the row sums */
    sg_condition *conditions;
    int condition_count;
} sg_equations;

/* Where the coefficients of SG_OF_SCHEME or SG_OF_PAIR start. */
static inline int sg_equations_offset(const sg_equations *equations, int table) {
    return table * sg_frame_entries(equations->frames[0]);
}

void sg_equations_clear(sg_equations *equations);
void sg_equations_add_condition(sg_equations *equations, sg_condition condition);

/* Appends the conditions among forms of one degree that a scheme with exactly this shape still
 * needs once the lower degrees are met. The others follow by the arguments in
 * docs/refine-and-certify.md. */
void sg_shape_conditions(sg_equations *equations, sg_owner owner, const sg_shape *shape,
                         const sg_forms *forms);

/* The linear equations of one table. */

/* How much of a table's shape the exact one keeps. Real tables always stay real. */
typedef enum {
    SG_WHOLE_SHAPE,
    SG_SHAPE_BUT_ZERO_PARTS, /* in a complex row, a real or imaginary entry need not stay so */
    SG_NO_SHAPE
} sg_kept_shape;

/* Appends what is kept of its shape within the tolerance; the parts that lie at a positive bound;
 * and the row sums. */
sg_shape sg_table_relations(sg_relations *relations, const sg_table *table, double tolerance,
                            double bound, sg_kept_shape kept);

#endif
