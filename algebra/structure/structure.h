/* What is known of the operators (docs/structures.md). It decides which forms an order asks to
 * vanish; kernels, search, refinement and proof then treat all forms alike. */
#ifndef SG_ALGEBRA_STRUCTURE_STRUCTURE_H
#define SG_ALGEBRA_STRUCTURE_STRUCTURE_H

#include "algebra/choices.h"
#include "algebra/words/form.h"
#include "base/text.h"

typedef enum { SG_ANY_OPERATORS, SG_RKN, SG_PERTURBED } sg_structure_kind;

/* "general", "rkn", NULL: the kinds that go by a name alone. */
extern const char *const sg_structure_names[];

/* `sg_structure structure = {0}` assumes nothing. */
typedef struct {
    sg_structure_kind kind;
    bool has_gradient; /* under SG_RKN */
    bool is_processed; /* the table is a kernel, and its order an effective one */
    /* Under SG_PERTURBED, a generalized order without its last entry, which is the order itself. */
    int higher[SG_MAX_ORDER];
    int higher_count;
    double small; /* the weight of each letter B but the first in the objective; 0 stands for 1 */
} sg_structure;

/* Sets the structure and the order from a generalized order, or refuses it. */
sg_status sg_structure_set_orders(sg_structure *structure, int *order, const int *orders, int count,
                                  sg_error *error);

/* Refuses a structure that is not defined for so many operators. */
sg_status sg_structure_check(const sg_structure *structure, int operators, sg_error *error);

/* The generalized order, as short as it can be. Returns the count, which is 1 for other kinds. */
int sg_structure_orders(int *orders, const sg_structure *structure, int order);

/* Whether the order means something else than for general operators. */
static inline bool sg_structure_is_needed(const sg_structure *structure, int order) {
    return structure->kind == SG_RKN || structure->is_processed ||
           (order > 0 && structure->higher_count > 0 && structure->higher[0] > order);
}

/* The greatest degree at which an order asks a form with so many letters B to vanish. */
int sg_structure_reach(const sg_structure *structure, int order, int kicks);

/* Appends all forms of one degree. On Lie elements they are independent, and vanish together only
 * where the structure makes the element zero. */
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

/* The highest order that is told apart from the next. */
int sg_structure_most_order(const sg_structure *structure, int operators);

/* The highest degree for which there are forms. */
int sg_structure_most_degree(const sg_structure *structure);

sg_measure_kind sg_structure_measure(const sg_structure *structure);

/* The name of that measure in JSON: "lem", "trees", "generalized_lem" or "effective_error". */
const char *sg_structure_measure_key(const sg_structure *structure);

/* "A is a drift and B a kick" or the like; NULL if nothing is assumed. */
const char *sg_structure_assumption(const sg_structure *structure);

typedef struct {
    char text[96];
} sg_phrase;

/* "10,6,4"; or just the order. */
sg_phrase sg_order_list(const sg_structure *structure, int order);

/* "order 4", "effective order 6 under rkn" or "generalized order 10,4". */
sg_phrase sg_order_phrase(const sg_structure *structure, int order);

/* "--order 4", "--structure rkn --order 6" or "--generalized-order 10,4". */
sg_phrase sg_order_options(const sg_structure *structure, int order);

#endif
