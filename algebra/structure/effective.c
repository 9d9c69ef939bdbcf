#include "algebra/structure/effective.h"

#include "algebra/words/lie.h"
#include "base/memory.h"

#include <pthread.h>

enum { DEGREES = SG_MAX_EFFECTIVE_DEGREE + 1, POWERS = SG_MAX_EFFECTIVE_DEGREE / 2 + 1 };

/* A word is its letters as bits behind a leading 1. */
typedef struct {
    int bits;
    int length;
} word;

/* K = exp(Z) exp(X) exp(-Z) is the sum over k of ad_Z^k exp(X) / k!, with X = A + B. The words'
 * coefficients are polynomials in the residuals of the odd degrees from 3 up to below `top`. */
typedef struct {
    const sg_structure *structure;
    int top;
    int first_variables[DEGREES];
    fmpq_mpoly_ctx_t ring;
    fmpq_mpoly_struct *generator;      /* Z, by word */
    fmpq_mpoly_struct *error;          /* the term of log K two degrees below the top, by word */
    fmpq_mpoly_struct **terms[POWERS]; /* by k and word; NULL until it is needed */
} expansion;

static int word_index(word spelled) {
    return 1 << spelled.length | spelled.bits;
}

static word head_of(word whole, int length) {
    return (word){whole.bits >> (whole.length - length), length};
}

static word tail_of(word whole, int length) {
    return (word){whole.bits & ((1 << length) - 1), length};
}

static fmpq_mpoly_struct *polynomials_new(int count, const expansion *work) {
    fmpq_mpoly_struct *polynomials = SG_NEW(fmpq_mpoly_struct, count);
    for (int i = 0; i < count; i++) {
        fmpq_mpoly_init(polynomials + i, work->ring);
    }
    return polynomials;
}

static void polynomials_free(fmpq_mpoly_struct *polynomials, int count, const expansion *work) {
    for (int i = 0; polynomials != NULL && i < count; i++) {
        fmpq_mpoly_clear(polynomials + i, work->ring);
    }
    sg_free(polynomials);
}

static void add_multiple(fmpq_mpoly_t sum, const fmpq_t factor, const fmpq_mpoly_t value,
                         const expansion *work) {
    if (!fmpq_is_zero(factor) && !fmpq_mpoly_is_zero(value, work->ring)) {
        fmpq_mpoly_struct *multiple = polynomials_new(1, work);
        fmpq_mpoly_scalar_mul_fmpq(multiple, value, factor, work->ring);
        fmpq_mpoly_add(sum, sum, multiple, work->ring);
        polynomials_free(multiple, 1, work);
    }
}

static const fmpq_mpoly_struct *term_of(expansion *work, int power, word spelled);

/* Adds the word's coefficient in [Z, T], where T is the term of a power, or the error for -1. */
static void add_commutator(fmpq_mpoly_t sum, expansion *work, int power, word spelled) {
    fmpq_mpoly_struct *product = polynomials_new(1, work);
    for (int length = 2; length < spelled.length - 2 * power && length < spelled.length;
         length += 2) {
        for (int is_right = 0; is_right < 2; is_right++) {
            const word own = (is_right ? tail_of : head_of)(spelled, length);
            const word rest = (is_right ? head_of : tail_of)(spelled, spelled.length - length);
            const fmpq_mpoly_struct *factor = work->generator + word_index(own);
            if (!fmpq_mpoly_is_zero(factor, work->ring)) {
                fmpq_mpoly_mul(product, factor,
                               power < 0 ? work->error + word_index(rest)
                                         : term_of(work, power, rest),
                               work->ring);
                (is_right ? fmpq_mpoly_sub : fmpq_mpoly_add)(sum, sum, product, work->ring);
            }
        }
    }
    polynomials_free(product, 1, work);
}

static void compute_term(fmpq_mpoly_t term, expansion *work, int power, word spelled) {
    fmpq_mpoly_set_si(term, power == 0, work->ring);
    if (power > 0) {
        add_commutator(term, work, power - 1, spelled);
    }
    fmpq_mpoly_scalar_div_si(term, term, power > 0 ? power : sg_factorial(spelled.length),
                             work->ring);
}

/* Only for words whose part of Z is known. */
static const fmpq_mpoly_struct *term_of(expansion *work, int power, word spelled) {
    fmpq_mpoly_struct **known = &work->terms[power][word_index(spelled)];
    if (*known == NULL) {
        *known = polynomials_new(1, work);
        compute_term(*known, work, power, spelled);
    }
    return *known;
}

/* Takes away from a form's residual what the Z that is known so far explains. */
static void subtract_explained(fmpq_mpoly_t residual, expansion *work, const sg_form *form) {
    const int degree = sg_form_degree(form);
    fmpq_mpoly_struct *term = polynomials_new(1, work);
    fmpq_t share;
    fmpq_init(share);
    for (int k = 0; k < form->count; k++) {
        const sg_form_term spelling = sg_form_term_at(form, k);
        const word spelled = {sg_lie_place(spelling.word.letters, degree, 2), degree};
        fmpq_set_si(share, -spelling.weight, (ulong)form->divisor);
        fmpq_mul_si(share, share, sg_factorial(degree));
        for (int power = 1; 2 * power < degree; power++) {
            compute_term(term, work, power, spelled);
            if (power == 1 && degree == work->top) {
                add_commutator(term, work, -1, spelled);
            }
            add_multiple(residual, share, term, work);
        }
    }
    fmpq_clear(share);
    polynomials_free(term, 1, work);
}

/* The Lie element of a span that has these residuals at the pivots. */
static void set_element(fmpq_mpoly_struct *by_word, const sg_subspace *span,
                        const fmpq_mpoly_struct *residuals, const expansion *work) {
    for (int i = 0; i < span->rank; i++) {
        for (int bits = 0; bits < span->words->c; bits++) {
            add_multiple(by_word + span->words->c + bits, fmpq_mat_entry(span->words, i, bits),
                         residuals + span->pivots[i], work);
        }
    }
}

static void cancel_pivots(fmpq_mpoly_struct *residuals, const sg_subspace *removable,
                          const expansion *work) {
    fmpq_mpoly_struct *pivot = polynomials_new(1, work);
    for (int i = 0; i < removable->rank; i++) {
        fmpq_mpoly_neg(pivot, residuals + removable->pivots[i], work->ring);
        for (int form = 0; form < removable->forms.count; form++) {
            add_multiple(residuals + form, fmpq_mat_entry(removable->values, i, form), pivot, work);
        }
    }
    polynomials_free(pivot, 1, work);
}

/* Finds Z's next part from an odd degree below the top. */
static void pass_degree(expansion *work, int degree) {
    sg_subspace span;
    sg_subspace_init_removable(&span, work->structure, degree);
    const int count = span.forms.count;
    fmpq_mpoly_struct *residuals = polynomials_new(count, work);
    for (int i = 0; i < count; i++) {
        fmpq_mpoly_gen(residuals + i, work->first_variables[degree] + i, work->ring);
        subtract_explained(residuals + i, work, &span.forms.items[i]);
    }
    set_element(work->generator, &span, residuals, work);
    if (degree + 2 == work->top) {
        cancel_pivots(residuals, &span, work);
        sg_subspace_clear(&span);
        sg_subspace_init_all(&span, work->structure, degree);
        set_element(work->error, &span, residuals, work);
    }
    polynomials_free(residuals, count, work);
    sg_subspace_clear(&span);
}

static sg_monomial *add_monomial(sg_effective_form *form) {
    form->terms = SG_RESIZE(sg_monomial, form->terms, form->count + 1);
    sg_monomial *monomial = &form->terms[form->count++];
    *monomial = (sg_monomial){0};
    fmpq_init(monomial->coefficient);
    return monomial;
}

static void add_polynomial(sg_effective_form *form, const fmpq_mpoly_t polynomial,
                           const expansion *work) {
    const int variables = (int)fmpq_mpoly_ctx_nvars(work->ring);
    ulong *exponents = SG_NEW(ulong, variables);
    for (slong i = 0; i < fmpq_mpoly_length(polynomial, work->ring); i++) {
        sg_monomial *monomial = add_monomial(form);
        fmpq_mpoly_get_term_coeff_fmpq(monomial->coefficient, polynomial, i, work->ring);
        fmpq_mpoly_get_term_exp_ui(exponents, polynomial, i, work->ring);
        for (int variable = 0, degree = 3; variable < variables; variable++) {
            degree +=
                degree + 2 < work->top && variable == work->first_variables[degree + 2] ? 2 : 0;
            for (ulong k = 0; k < exponents[variable]; k++) {
                monomial->factors[monomial->count++] =
                    (sg_form_place){degree, variable - work->first_variables[degree]};
            }
        }
    }
    sg_free(exponents);
}

/* The top degree's own residuals enter linearly, and would only make the ring larger. */
static void add_own_degree(sg_effective_form *form, int index, const sg_subspace *removable,
                           int top) {
    for (int i = 0; i < removable->rank; i++) {
        if (removable->pivots[i] == index) {
            return;
        }
    }
    for (int i = -1; i < removable->rank; i++) {
        if (i < 0 || !fmpq_is_zero(fmpq_mat_entry(removable->values, i, index))) {
            sg_monomial *monomial = add_monomial(form);
            monomial->factors[monomial->count++] =
                (sg_form_place){top, i < 0 ? index : removable->pivots[i]};
            fmpq_one(monomial->coefficient);
            if (i >= 0) {
                fmpq_neg(monomial->coefficient, fmpq_mat_entry(removable->values, i, index));
            }
        }
    }
}

static sg_effective_form *finish_top(expansion *work) {
    sg_subspace removable;
    sg_subspace_init_removable(&removable, work->structure, work->top);
    removable.rank = work->top % 2 == 1 ? removable.rank : 0;
    const int count = removable.forms.count;
    fmpq_mpoly_struct *residuals = polynomials_new(count, work);
    for (int i = 0; i < count; i++) {
        subtract_explained(residuals + i, work, &removable.forms.items[i]);
    }
    cancel_pivots(residuals, &removable, work);
    sg_effective_form *forms = SG_NEW(sg_effective_form, count);
    for (int i = 0; i < count; i++) {
        add_own_degree(&forms[i], i, &removable, work->top);
        add_polynomial(&forms[i], residuals + i, work);
    }
    polynomials_free(residuals, count, work);
    sg_subspace_clear(&removable);
    return forms;
}

static sg_effective_form *expand(const sg_structure *structure, int top) {
    expansion work = {.structure = structure, .top = top};
    sg_forms variables = {0};
    for (int degree = 3; degree < top; degree += 2) {
        work.first_variables[degree] = variables.count;
        sg_structure_forms(&variables, structure, 2, degree);
    }
    fmpq_mpoly_ctx_init(work.ring, FLINT_MAX(variables.count, 1), ORD_LEX);
    sg_forms_clear(&variables);
    const int words = 1 << top;
    work.generator = polynomials_new(words, &work);
    work.error = polynomials_new(words, &work);
    for (int power = 0; power < POWERS; power++) {
        work.terms[power] = SG_NEW(fmpq_mpoly_struct *, words);
    }
    for (int degree = 3; degree < top; degree += 2) {
        pass_degree(&work, degree);
    }
    sg_effective_form *forms = finish_top(&work);
    for (int power = 0; power < POWERS; power++) {
        for (int i = 0; i < words; i++) {
            polynomials_free(work.terms[power][i], 1, &work);
        }
        sg_free(work.terms[power]);
    }
    polynomials_free(work.error, words, &work);
    polynomials_free(work.generator, words, &work);
    fmpq_mpoly_ctx_clear(work.ring);
    return forms;
}

/* Each form of an even degree stands for a term of the processor, which meets one of the next. */
int sg_removable_conditions(const sg_structure *structure, int order) {
    sg_forms met = {0};
    for (int degree = 2; structure->is_processed && degree < order; degree += 2) {
        sg_structure_forms(&met, structure, 2, degree);
    }
    const int count = met.count;
    sg_forms_clear(&met);
    return count;
}

const sg_effective_form *sg_effective_forms(const sg_structure *structure, int degree) {
    static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    static sg_effective_form *made[SG_STRUCTURE_KINDS][DEGREES];
    pthread_mutex_lock(&mutex);
    sg_effective_form **forms = &made[structure->kind][degree];
    if (*forms == NULL) {
        *forms = expand(&(sg_structure){.kind = structure->kind}, degree);
    }
    pthread_mutex_unlock(&mutex);
    return *forms;
}
