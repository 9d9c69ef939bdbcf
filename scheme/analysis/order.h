/* The order that a table has under its structure. */
#ifndef SG_SCHEME_ANALYSIS_ORDER_H
#define SG_SCHEME_ANALYSIS_ORDER_H

#include "scheme/scheme.h"

typedef struct {
    int order;           /* 0 if a row does not sum to 1, or a generalized order is missed */
    double max_residual; /* over the conditions of that order */
    double lem;          /* as from sg_table_lem */
    bool needs_rounding; /* some condition is met only as far as the table's digits tell */
    bool is_undecided;   /* the digits are too few to tell whether the order is higher */
} sg_order;

/* A tolerance of 0 asks for the default: 1e-9, or what the table's rounding explains. */
sg_order sg_table_order(const sg_table *table, double tolerance);

/* The same, but it looks no further than `most` and leaves `lem` 0. */
sg_order sg_table_order_up_to(const sg_table *table, int most, double tolerance);

/* The order of a scheme together with its processor, if it has one, at the default tolerance. */
int sg_scheme_order_up_to(const sg_scheme *scheme, int most);

/* The highest generalized order of the rows a and b: its last entry, and the others in `structure`.
 */
int sg_table_generalized_order(sg_structure *structure, const sg_table *table, double tolerance);

/* The order of a table's numbers under a structure, as high as that allows. */
typedef struct {
    sg_structure structure;
    sg_order found;
} sg_structured_order;

/* Leaves `lem` 0. A table that is processed stays so if `keeps_processing`. */
sg_structured_order sg_table_order_under(const sg_table *table, sg_structure_kind kind,
                                         bool keeps_processing, double tolerance);

/* Whether the structure gives a table more than its order for any operators. */
static inline bool sg_structure_gains(const sg_structured_order *under, int general_order) {
    return under->found.order > general_order || under->structure.higher_count > 0;
}

/* What to call the order that was found; under a generalized order, the one that the table has. */
sg_phrase sg_table_order_phrase(const sg_table *table, int found, double tolerance);

/* Whether a table that has this order lacks it for general operators, or has a gradient row. */
bool sg_table_needs_structure(const sg_table *table, int order, double tolerance);

/* The effective order and error of a table that has this order and is not declared a core. All
 * is 0 unless it is symmetric and processing raises its order. */
sg_order sg_table_order_as_core(const sg_table *table, int order, double tolerance);

#endif
