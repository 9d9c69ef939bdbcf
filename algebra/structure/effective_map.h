/* The effective residuals of a list of forms, as the search and `check` evaluate them. */
#ifndef SG_ALGEBRA_STRUCTURE_EFFECTIVE_MAP_H
#define SG_ALGEBRA_STRUCTURE_EFFECTIVE_MAP_H

#include "algebra/structure/structure.h"
#include "algebra/words/form.h"
#include "algebra/words/frame.h"
#include "base/flint.h"

/* Of two earlier ones in a list of values that begins with the residuals. */
typedef struct {
    int left;
    int right;
} sg_product;

/* `sg_products products = {0}` is empty. */
typedef struct {
    sg_product *items;
    int count;
} sg_products;

/* Initializes the exact matrix that takes the residuals of the forms, followed by the products, to
 * the effective residuals. The list has all forms of its degrees past the first, and of the odd
 * degrees between. A row is zero where the processor cancels the form. */
void sg_effective_map_init(fmpq_mat_t map, sg_products *products, const sg_forms *forms,
                           const sg_structure *structure);

/* As sg_residuals, for any forms of the structure. Without processing they are the same. */
void sg_effective_residuals(acb_ptr residuals, acb_mat_t jacobian, const sg_forms *forms,
                            acb_srcptr entries, sg_frame frame, const sg_structure *structure,
                            slong precision);

#endif
