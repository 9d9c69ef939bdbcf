#include "gen/export/estimate.h"

#include "algebra/words/residuals.h"

#include <math.h>

enum { PRECISION = 320 };

/* What an estimate may be off by as h tends to 0; tables of few digits need the slack. */
static const double MAX_MISFIT = 0.01;

static acb_ptr leading_term(const sg_table *table, const sg_forms *forms) {
    acb_ptr coefficients = sg_table_to_acb(table, PRECISION);
    acb_ptr term = _acb_vec_init(forms->count);
    sg_residuals(term, NULL, forms, coefficients, sg_table_frame(table), PRECISION);
    _acb_vec_clear(coefficients, sg_table_entries(table));
    return term;
}

static void inner_product(acb_t sum, acb_srcptr left, acb_srcptr right, int count) {
    acb_t conjugate;
    acb_init(conjugate);
    acb_zero(sum);
    for (int i = 0; i < count; i++) {
        acb_conj(conjugate, left + i);
        acb_addmul(sum, conjugate, right + i, PRECISION);
    }
    acb_clear(conjugate);
}

static double real_part(const acb_t value) {
    return arf_get_d(arb_midref(acb_realref(value)), ARF_RND_NEAR);
}

/* Fits e1 = kappa * (e1 - e2) to the leading terms of S and P. False if no kappa does. */
static bool fit_kappa(sg_number *kappa, const sg_scheme *scheme, int digits) {
    sg_forms forms = {0};
    sg_error_forms(&forms, &scheme->table.structure, scheme->table.operators, scheme->order, 1);
    const int count = forms.count;
    acb_ptr term = leading_term(&scheme->table, &forms);
    acb_ptr difference = leading_term(&scheme->pair, &forms);
    _acb_vec_sub(difference, term, difference, count, PRECISION);

    acb_t fit;
    acb_t square;
    acb_init(fit);
    acb_init(square);
    inner_product(square, term, term, count);
    const double size = real_part(square);
    inner_product(square, difference, difference, count);
    bool fits = real_part(square) > 1e-12 * size;
    if (fits) {
        inner_product(fit, difference, term, count);
        acb_div(fit, fit, square, PRECISION);
        _acb_vec_scalar_submul(term, difference, count, fit, PRECISION);
        inner_product(square, term, term, count);
        fits = real_part(square) <= MAX_MISFIT * MAX_MISFIT * size;
        sg_number_set_acb(kappa, fit, digits);
    }
    acb_clear(square);
    acb_clear(fit);
    _acb_vec_clear(difference, count);
    _acb_vec_clear(term, count);
    sg_forms_clear(&forms);
    return fits;
}

static sg_status set_factor(sg_estimate *estimate, const sg_scheme *scheme, int digits,
                            sg_error *error) {
    if (estimate->order == 0) {
        return SG_FAIL(error, SG_INVALID, "one of them does not converge");
    }
    if (scheme->pair_kind == SG_PAIR_EMBEDDED) {
        fmpq_set_si(estimate->factor.re, estimate->is_of_partner ? -1 : 1, 1);
        return scheme->order != scheme->pair_order
                   ? SG_OK
                   : SG_FAIL(error, SG_INVALID, "both have order %d", scheme->order);
    }
    if (scheme->order != scheme->pair_order) {
        return SG_FAIL(error, SG_INVALID, "their orders are %d and %d", scheme->order,
                       scheme->pair_order);
    }
    if (!fit_kappa(&estimate->factor, scheme, digits)) {
        return SG_FAIL(error, SG_INVALID,
                       "their leading error terms are equal, or not proportional");
    }
    if (scheme->pair_kind == SG_PAIR_ADJOINT) {
        const double misfit =
            hypot(sg_number_re(&estimate->factor) - 0.5, sg_number_im(&estimate->factor));
        if (misfit > MAX_MISFIT) {
            return SG_FAIL(error, SG_INVALID, "their leading error terms are not opposite");
        }
        fmpq_set_si(estimate->factor.re, 1, 2);
        fmpq_zero(estimate->factor.im);
    }
    return SG_OK;
}

sg_status sg_estimate_init(sg_estimate *estimate, const sg_scheme *scheme, int digits,
                           sg_error *error) {
    *estimate = (sg_estimate){0};
    sg_number_init(&estimate->factor);
    if (scheme->pair_kind == SG_PAIR_NONE) {
        return SG_OK;
    }
    estimate->is_of_partner = scheme->pair_order < scheme->order;
    estimate->order = estimate->is_of_partner ? scheme->pair_order : scheme->order;
    estimate->shared = sg_table_shared(&scheme->table, &scheme->pair);
    const sg_status status = set_factor(estimate, scheme, digits, error);
    if (status != SG_OK) {
        sg_error_set(error,
                     "the two tables are no %s pair: %s; --no-pair exports the first one alone",
                     sg_pair_kind_names[scheme->pair_kind - 1], error->message);
    }
    return status;
}

void sg_estimate_clear(sg_estimate *estimate) {
    sg_number_clear(&estimate->factor);
}
