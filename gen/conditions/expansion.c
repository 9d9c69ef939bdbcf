#include "gen/conditions/expansion.h"

#include "base/memory.h"
#include "gen/conditions/free_terms.h"
#include "gen/conditions/layered_terms.h"

#include <inttypes.h>

/* Counting goes on this far past the limit, so that a near miss is told its exact size. */
enum { COUNTED_EXCESS = 100 };

/* The highest order whose polynomials end below a degree. */
static int fitting_order(const sg_expansion *expansion, int degree) {
    const int order = degree - 1 - expansion->has_leading;
    return sg_problem_is_symmetric(&expansion->system->problem)
               ? (order + !expansion->has_leading) / 2 * 2
               : order;
}

/* The first `fitting` forms are within the limit. */
static sg_status refuse(const sg_expansion *expansion, uint64_t terms, bool is_complete,
                        uint64_t max_terms, int fitting, sg_error *error) {
    const sg_problem *problem = &expansion->system->problem;
    const int order = fitting_order(expansion, sg_form_degree(&expansion->forms.items[fitting]));
    sg_text ways = {0};
    if (fitting >= expansion->system->conditions.count) {
        sg_text_add(&ways, "leave out --leading, ");
    }
    if (sg_kind_traits(problem->structure.kind)->has_order_list) {
        sg_text_add(&ways, "lower the generalized order, ");
    } else if (order >= 1 && order < problem->order) {
        sg_text_printf(&ways, "lower the order to -p %d, ", order);
    }
    sg_text_add(&ways, "take fewer stages, or raise --max-terms");
    if (is_complete && terms <= SG_LARGEST_MAX_TERMS) {
        sg_text_printf(&ways, " to %" PRIu64, terms);
    }
    sg_error_set(error,
                 "the expansion has %s%" PRIu64 " terms and the limit is %" PRIu64 "; %s.\n"
                 "`splitgen generate` and `splitgen search` need no expansion.",
                 is_complete ? "" : "more than ", terms, max_terms, sg_text_string(&ways));
    sg_text_clear(&ways);
    return SG_INVALID;
}

static sg_status count_terms(sg_expansion *expansion, uint64_t max_terms, sg_error *error) {
    const sg_forms *forms = &expansion->forms;
    uint64_t terms = 0;
    int fitting = 0;
    int counted = 0;
    for (; counted < forms->count && terms <= COUNTED_EXCESS * max_terms; counted++) {
        if (terms <= max_terms) {
            fitting = counted;
        }
        sg_polynomial polynomial;
        sg_polynomial_init(&polynomial, &expansion->factors, &forms->items[counted]);
        expansion->monomials[counted] = polynomial.monomials;
        terms += polynomial.monomials + 1;
        sg_polynomial_clear(&polynomial);
    }
    if (terms > max_terms) {
        return refuse(expansion, terms, counted == forms->count, max_terms, fitting, error);
    }
    return SG_OK;
}

sg_status sg_expansion_init(sg_expansion *expansion, const sg_system *system, bool has_leading,
                            uint64_t max_terms, sg_error *error) {
    SG_TRY(sg_structure_allow(&system->problem.structure, SG_FOR_EXPANSION, error));
    *expansion = (sg_expansion){.system = system, .has_leading = has_leading};
    SG_TRY(sg_factors_init(&expansion->factors, system, error));
    sg_forms_extend(&expansion->forms, &system->conditions);
    if (has_leading) {
        sg_forms_extend(&expansion->forms, &system->leading);
    }
    expansion->monomials = SG_NEW(uint64_t, expansion->forms.count);
    const sg_status status = count_terms(expansion, max_terms, error);
    if (status != SG_OK) {
        sg_expansion_clear(expansion);
    }
    return status;
}

void sg_expansion_clear(sg_expansion *expansion) {
    sg_factors_clear(&expansion->factors);
    sg_forms_clear(&expansion->forms);
    sg_free(expansion->monomials);
    *expansion = (sg_expansion){0};
}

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
