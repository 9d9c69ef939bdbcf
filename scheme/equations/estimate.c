#include "scheme/equations/estimate.h"

#include "algebra/words/residuals.h"
#include "scheme/equations/equations.h"

enum { PRECISION = 192 };

static bool has_leading_error(const sg_table *table, acb_srcptr coefficients, int order) {
    sg_forms forms = {0};
    sg_error_forms(&forms, &table->structure, table->operators, order, 1);
    acb_ptr residuals = _acb_vec_init(forms.count + 1);
    sg_residuals(residuals, NULL, &forms, coefficients, sg_table_frame(table), PRECISION);
    bool is_nonzero = false;
    for (int i = 0; i < forms.count; i++) {
        is_nonzero |= !acb_contains_zero(residuals + i);
    }
    _acb_vec_clear(residuals, forms.count + 1);
    sg_forms_clear(&forms);
    return is_nonzero;
}

/* For a Milne pair, kappa (r1 - r2) = r1 then shows that g is not 1. */
sg_status sg_estimate_prove(const sg_scheme *scheme, acb_srcptr numbers, const int *orders,
                            sg_error *error) {
    if (scheme->pair_kind == SG_PAIR_EMBEDDED && orders[SG_OF_PAIR] == orders[SG_OF_SCHEME]) {
        return SG_FAIL(error, SG_NEGATIVE,
                       "an embedded pair needs two orders, and only order %d is proved of both",
                       orders[SG_OF_SCHEME]);
    }
    const bool is_partners = orders[SG_OF_PAIR] < orders[SG_OF_SCHEME];
    const sg_table *table = is_partners ? &scheme->pair : &scheme->table;
    const int order = orders[is_partners ? SG_OF_PAIR : SG_OF_SCHEME];
    if (!has_leading_error(table, numbers + (is_partners ? sg_table_entries(&scheme->table) : 0),
                           order)) {
        return SG_FAIL(error, SG_NEGATIVE,
                       "the exact %s may have more than %s, and then the pair estimates nothing",
                       is_partners ? "partner" : "scheme",
                       sg_order_phrase(&table->structure, order).text);
    }
    return SG_OK;
}
