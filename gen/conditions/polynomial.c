#include "gen/conditions/polynomial.h"

#include "base/memory.h"
#include "gen/conditions/free_terms.h"
#include "gen/conditions/layered_terms.h"

typedef struct {
    const sg_term_range *range;
    sg_term constant;
} residual_filter;

void sg_polynomial_init(sg_polynomial *polynomial, const sg_factors *factors, const sg_form *form) {
    *polynomial = (sg_polynomial){.factors = factors, .form = *form};
    if (sg_factors_are_free(factors)) {
        polynomial->monomials = sg_free_terms_count(factors, form);
        return;
    }
    sg_subwords *subwords = SG_NEW(sg_subwords, 1);
    sg_subwords_init(subwords, factors, form);
    polynomial->monomials = sg_subwords_monomials(subwords, 0, subwords->start);
    polynomial->subwords = subwords;
}

void sg_polynomial_clear(sg_polynomial *polynomial) {
    if (polynomial->subwords != NULL) {
        sg_subwords_clear(polynomial->subwords);
        sg_free(polynomial->subwords);
    }
    *polynomial = (sg_polynomial){0};
}

static void filter_term(const sg_term *term, void *context) {
    residual_filter *filter = context;
    if (term->power_count == 0) {
        sg_number_set(&filter->constant.coefficient, &term->coefficient);
    } else if (!sg_number_is_zero(&term->coefficient)) {
        filter->range->receive(term, filter->range->context);
    }
}

void sg_polynomial_terms(const sg_term_range *range, sg_polynomial *polynomial) {
    residual_filter filter = {.range = range};
    sg_number *constant = &filter.constant.coefficient;
    sg_number_init(constant);
    sg_term_range filtered = {range->skip, range->wanted, filter_term, &filter};
    if (polynomial->subwords == NULL) {
        sg_free_terms(&filtered, polynomial->factors, &polynomial->form);
    } else {
        sg_layered_terms(&filtered, polynomial->subwords, &polynomial->form);
    }
    fmpq_sub_si(constant->re, constant->re, 1);
    if (range->skip + range->wanted >= polynomial->monomials && !sg_number_is_zero(constant)) {
        range->receive(&filter.constant, range->context);
    }
    sg_number_clear(constant);
}
