#include "algebra/structure/effective_map.h"

#include "algebra/structure/effective.h"
#include "algebra/words/residuals.h"
#include "base/memory.h"

#include <string.h>

typedef struct {
    const sg_forms *forms;
    int firsts[SG_MAX_EFFECTIVE_DEGREE + 1]; /* the first form of each degree */
    sg_products *products;
} value_list;

static int place_of_product(const value_list *values, sg_product wanted) {
    sg_products *products = values->products;
    int i = 0;
    while (i < products->count &&
           (products->items[i].left != wanted.left || products->items[i].right != wanted.right)) {
        i++;
    }
    if (i == products->count) {
        products->items = SG_RESIZE(sg_product, products->items, ++products->count);
        products->items[i] = wanted;
    }
    return values->forms->count + i;
}

static int place_of(const value_list *values, const sg_monomial *monomial) {
    int place = -1;
    for (int k = 0; k < monomial->count; k++) {
        const int factor = values->firsts[monomial->factors[k].degree] + monomial->factors[k].index;
        place = k == 0 ? factor : place_of_product(values, (sg_product){place, factor});
    }
    return place;
}

/* A NULL map only gathers the products. */
static void fill_map(fmpq_mat_t map, const value_list *values, const sg_structure *structure) {
    for (int row = 0; row < values->forms->count; row++) {
        const int degree = sg_form_degree(&values->forms->items[row]);
        if (degree == 1) {
            if (map != NULL) {
                fmpq_one(fmpq_mat_entry(map, row, row));
            }
            continue;
        }
        const sg_effective_form *form =
            &sg_effective_forms(structure, degree)[row - values->firsts[degree]];
        for (int k = 0; k < form->count; k++) {
            const int column = place_of(values, &form->terms[k]);
            if (map != NULL) {
                fmpq_set(fmpq_mat_entry(map, row, column), form->terms[k].coefficient);
            }
        }
    }
}

void sg_effective_map_init(fmpq_mat_t map, sg_products *products, const sg_forms *forms,
                           const sg_structure *structure) {
    value_list values = {.forms = forms, .products = products};
    for (int i = forms->count - 1; i >= 0; i--) {
        values.firsts[sg_form_degree(&forms->items[i])] = i;
    }
    fill_map(NULL, &values, structure);
    fmpq_mat_init(map, forms->count, forms->count + products->count);
    fill_map(map, &values, structure);
}

static void add_needed_forms(sg_forms *needed, const sg_forms *wanted,
                             const sg_structure *structure) {
    unsigned degrees = 0;
    for (int i = 0; i < wanted->count; i++) {
        degrees |= 1U << sg_form_degree(&wanted->items[i]);
    }
    for (int degree = 1; degrees >> degree != 0; degree++) {
        if (degree % 2 == 1 || (degrees >> degree & 1U) != 0) {
            sg_structure_forms(needed, structure, 2, degree);
        }
    }
}

static int find_form(const sg_forms *forms, const sg_form *wanted) {
    int i = 0;
    while (i + 1 < forms->count &&
           strcmp(sg_form_name(&forms->items[i]), sg_form_name(wanted)) != 0) {
        i++;
    }
    return i;
}

/* Row i of `values` is a value and then its derivatives. */
static void set_products(acb_mat_t values, int first, const sg_products *products,
                         slong precision) {
    const slong width = acb_mat_ncols(values);
    for (int i = 0; i < products->count; i++) {
        acb_ptr product = acb_mat_entry(values, first + i, 0);
        acb_srcptr left = acb_mat_entry(values, products->items[i].left, 0);
        acb_srcptr right = acb_mat_entry(values, products->items[i].right, 0);
        _acb_vec_scalar_mul(product, left, width, right, precision);
        _acb_vec_scalar_addmul(product + 1, right + 1, width - 1, left, precision);
    }
}

static void set_residuals(acb_mat_t values, const sg_forms *forms, acb_srcptr entries,
                          sg_frame frame, slong precision) {
    const slong slopes = acb_mat_ncols(values) - 1;
    acb_ptr residuals = _acb_vec_init(forms->count);
    acb_mat_t jacobian;
    acb_mat_init(jacobian, forms->count, slopes);
    sg_residuals(residuals, slopes > 0 ? jacobian : NULL, forms, entries, frame, precision);
    for (int i = 0; i < forms->count; i++) {
        acb_swap(acb_mat_entry(values, i, 0), residuals + i);
        for (slong j = 0; j < slopes; j++) {
            acb_swap(acb_mat_entry(values, i, j + 1), acb_mat_entry(jacobian, i, j));
        }
    }
    acb_mat_clear(jacobian);
    _acb_vec_clear(residuals, forms->count);
}

static void combine(acb_t residual, acb_ptr gradient, const fmpq *weights, const acb_mat_t values,
                    slong precision) {
    const slong slopes = acb_mat_ncols(values) - 1;
    acb_t weight;
    acb_init(weight);
    acb_zero(residual);
    _acb_vec_zero(gradient, slopes);
    for (slong i = 0; i < acb_mat_nrows(values); i++) {
        if (!fmpq_is_zero(weights + i)) {
            acb_srcptr value = acb_mat_entry(values, i, 0);
            acb_set_fmpq(weight, weights + i, precision);
            acb_addmul(residual, weight, value, precision);
            _acb_vec_scalar_addmul(gradient, value + 1, slopes, weight, precision);
        }
    }
    acb_clear(weight);
}

void sg_effective_residuals(acb_ptr residuals, acb_mat_t jacobian, const sg_forms *forms,
                            acb_srcptr entries, sg_frame frame, const sg_structure *structure,
                            slong precision) {
    /* A lifted core is judged only together with its processor. */
    if (!structure->is_processed || frame.operators != 2 || forms->count == 0) {
        sg_residuals(residuals, jacobian, forms, entries, frame, precision);
        return;
    }
    sg_forms needed = {0};
    add_needed_forms(&needed, forms, structure);
    sg_products products = {0};
    fmpq_mat_t map;
    sg_effective_map_init(map, &products, &needed, structure);
    acb_mat_t values;
    acb_mat_init(values, map->c, 1 + (jacobian != NULL ? sg_frame_entries(frame) : 0));
    set_residuals(values, &needed, entries, frame, precision);
    set_products(values, needed.count, &products, precision);
    for (int i = 0; i < forms->count; i++) {
        combine(residuals + i, jacobian != NULL ? acb_mat_entry(jacobian, i, 0) : NULL,
                fmpq_mat_entry(map, find_form(&needed, &forms->items[i]), 0), values, precision);
    }
    acb_mat_clear(values);
    fmpq_mat_clear(map);
    sg_free(products.items);
    sg_forms_clear(&needed);
}
