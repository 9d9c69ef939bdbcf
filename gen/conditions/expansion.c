#include "gen/conditions/expansion.h"

#include "base/memory.h"
#include "gen/conditions/polynomial.h"

#include <inttypes.h>

/* Counting goes on this far past the limit, so that a near miss is told its exact size. */
enum { COUNTED_EXCESS = 100 };

/* `fitting_length` is the word length up to which the terms are within the limit. */
static sg_status refuse(const sg_expansion *expansion, uint64_t terms, bool is_complete,
                        uint64_t max_terms, int fitting_length, sg_error *error) {
    const sg_problem *problem = &expansion->system->problem;
    int order = fitting_length - expansion->has_leading;
    if (sg_problem_is_symmetric(problem)) {
        order = (order + !expansion->has_leading) / 2 * 2;
    }
    sg_text ways = {0};
    if (expansion->has_leading && fitting_length >= problem->order) {
        sg_text_add(&ways, "leave out --leading, ");
    }
    if (order >= 1 && order < problem->order) {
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
    const sg_words *words = &expansion->words;
    uint64_t terms = 0;
    int fitting_length = 0;
    int counted = 0;
    for (; counted < words->count && terms <= COUNTED_EXCESS * max_terms; counted++) {
        if (terms <= max_terms) {
            fitting_length = sg_word_length(&words->items[counted]) - 1;
        }
        sg_polynomial polynomial;
        sg_polynomial_init(&polynomial, &expansion->factors, &words->items[counted]);
        expansion->monomials[counted] = polynomial.monomials;
        terms += polynomial.monomials + 1;
        sg_polynomial_clear(&polynomial);
    }
    if (terms > max_terms) {
        return refuse(expansion, terms, counted == words->count, max_terms, fitting_length, error);
    }
    return SG_OK;
}

sg_status sg_expansion_init(sg_expansion *expansion, const sg_system *system, bool has_leading,
                            uint64_t max_terms, sg_error *error) {
    *expansion = (sg_expansion){.system = system, .has_leading = has_leading};
    if (system->problem.structure.kind == SG_RKN) {
        return SG_FAIL(error, SG_INVALID,
                       "trees cannot be expanded; `splitgen generate` writes the factored form");
    }
    SG_TRY(sg_factors_init(&expansion->factors, system, error));
    for (int i = 0; i < system->conditions.count + (has_leading ? system->leading.count : 0); i++) {
        const int past = i - system->conditions.count;
        sg_words_add(&expansion->words, past < 0 ? &system->conditions.items[i].word
                                                 : &system->leading.items[past].word);
    }
    expansion->monomials = SG_NEW(uint64_t, expansion->words.count);
    const sg_status status = count_terms(expansion, max_terms, error);
    if (status != SG_OK) {
        sg_expansion_clear(expansion);
    }
    return status;
}

void sg_expansion_clear(sg_expansion *expansion) {
    sg_factors_clear(&expansion->factors);
    sg_words_clear(&expansion->words);
    sg_free(expansion->monomials);
    *expansion = (sg_expansion){0};
}
