/* The forms that an order asks to vanish under a structure, and the words for that order. Generated
 * kernels, search, refinement and proof then treat all forms alike. */
#ifndef SG_ALGEBRA_STRUCTURE_STRUCTURE_H
#define SG_ALGEBRA_STRUCTURE_STRUCTURE_H

#include "algebra/structure/traits.h"

/* The choices of --structure, indexed by sg_structure_kind and NULL-terminated. */
extern const char *const sg_structure_names[];

const sg_traits *sg_kind_traits(sg_structure_kind kind);

/* Those of the structure's kind, as processing changes them. */
sg_traits sg_structure_traits(const sg_structure *structure);

static inline sg_measure_kind sg_structure_measure(const sg_structure *structure) {
    return sg_structure_traits(structure).measure;
}

static inline const char *sg_structure_assumption(const sg_structure *structure) {
    return sg_kind_traits(structure->kind)->assumption;
}

/* Whether nothing is assumed, and there is no processing. */
static inline bool sg_structure_is_plain(const sg_structure *structure) {
    return structure->kind == SG_ANY_OPERATORS && !structure->is_processed;
}

/* Refuses a job that the structure rules out. */
sg_status sg_structure_allow(const sg_structure *structure, sg_use use, sg_error *error);

/* Refuses a structure that is not defined for so many operators. */
sg_status sg_structure_check(const sg_structure *structure, int operators, sg_error *error);

/* The generalized order, as short as it can be. Returns the count, which is 1 for other kinds. */
int sg_structure_orders(int *orders, const sg_structure *structure, int order);

/* Whether the order means something else than for general operators. */
bool sg_structure_is_needed(const sg_structure *structure, int order);

/* The kind that a problem must have for the order to hold. */
sg_structure_kind sg_structure_needed_kind(const sg_structure *structure, int order);

/* The greatest degree at which an order asks a form with so many letters B to vanish. */
int sg_structure_reach(const sg_structure *structure, int order, int kicks);

/* Appends all forms of one degree. */
void sg_structure_forms(sg_forms *forms, const sg_structure *structure, int operators, int degree);

/* Appends the conditions of one degree, if the order has any. */
void sg_degree_conditions(sg_forms *forms, const sg_structure *structure, int operators, int order,
                          int degree);

/* Appends by degree the conditions of an order that a lower one, `met`, does not have. */
void sg_order_conditions(sg_forms *forms, const sg_structure *structure, int operators, int met,
                         int order);

/* Appends the forms that lie so many degrees past the order: 1 for the leading error term. */
void sg_error_forms(sg_forms *forms, const sg_structure *structure, int operators, int order,
                    int excess);

typedef struct {
    char text[128];
} sg_phrase;

/* "10,6,4"; or just the order. */
sg_phrase sg_order_list(const sg_structure *structure, int order);

/* "order 4", "effective order 6 under rkn" or "generalized order 10,4". */
sg_phrase sg_order_phrase(const sg_structure *structure, int order);

/* "--order 4", "--structure rkn --order 6" or "--generalized-order 10,4". */
sg_phrase sg_order_options(const sg_structure *structure, int order);

/* The same without a plain order: "--processed --structure rkn" or "--generalized-order 10,4". */
sg_phrase sg_structure_options_for(const sg_structure *structure, int order);

#endif
