#include "gen/conditions/layered_terms.h"

#include "base/memory.h"

#include <string.h>

/* A sum of subwords for each exponent of the current unknown. A value outside its set is stale. */
typedef struct {
    sg_subword_set sets; /* by exponent */
    int longest;         /* of the subwords, and so the greatest exponent */
    sg_gaussian *values; /* [exponent][subword] */
} layer_sums;

typedef struct {
    sg_subwords *subwords;
    sg_term_range *range;
    sg_term term;
    fmpz_t denominator;
    layer_sums sums[SG_MAX_WORD + 1]; /* by the number of powers chosen so far */
    sg_gaussian share;
    fmpz_t scratch;
} layer_walk;

static sg_gaussian *value_at(const layer_walk *walk, const layer_sums *sums, int exponent,
                             int subword) {
    return &sums->values[exponent * walk->subwords->count + subword];
}

static void gaussian_set(sg_gaussian *number, const sg_gaussian *value) {
    fmpz_set(number->re, value->re);
    fmpz_set(number->im, value->im);
}

static void gaussian_clear(sg_gaussian *number) {
    fmpz_clear(number->re);
    fmpz_clear(number->im);
}

/* Takes the `taken`-th letter out of `length`. The binomials of all factors multiply to
 * q! / (k1! k2! ...), and keep every value an integer. */
static void advance_share(layer_walk *walk, const sg_gaussian *weight, int length, int taken) {
    sg_gaussian *share = &walk->share;
    if (!fmpz_is_zero(weight->im)) {
        fmpz_mul(walk->scratch, share->im, weight->im);
        fmpz_mul(share->im, share->im, weight->re);
        fmpz_addmul(share->im, share->re, weight->im);
        fmpz_mul(share->re, share->re, weight->re);
        fmpz_sub(share->re, share->re, walk->scratch);
    }
    fmpz *const parts[] = {share->re, share->im};
    for (int i = 0; i < 2; i++) {
        if (fmpz_is_zero(parts[i])) {
            continue;
        }
        if (fmpz_is_zero(weight->im) && !fmpz_is_one(weight->re)) {
            fmpz_mul(parts[i], parts[i], weight->re);
        }
        fmpz_mul_si(parts[i], parts[i], length - taken + 1);
        if (taken > 1) {
            fmpz_divexact_si(parts[i], parts[i], taken);
        }
    }
}

static void add_share(layer_walk *walk, layer_sums *sums, int exponent, int subword) {
    sg_gaussian *value = value_at(walk, sums, exponent, subword);
    const sg_subword_set set = sg_subword_set_at(sums->sets, exponent);
    if (!sg_subword_set_has(set, subword)) {
        sg_subword_set_add(set, subword);
        gaussian_set(value, &walk->share);
        return;
    }
    fmpz_add(value->re, value->re, walk->share.re);
    if (!fmpz_is_zero(walk->share.im)) {
        fmpz_add(value->im, value->im, walk->share.im);
    }
}

/* In place: shares go to higher exponents and shorter subwords, which have had their turn. */
static void apply_factor(layer_walk *walk, layer_sums *sums, int index) {
    const sg_subwords *subwords = walk->subwords;
    const sg_factor *factor = &subwords->factors->items[index];
    const sg_subword_set usable = sg_subword_set_at(subwords->usable, index + 1);
    for (int exponent = sums->longest; exponent >= 0; exponent--) {
        const sg_subword_set set = sg_subword_set_at(sums->sets, exponent);
        for (int from = sg_subword_set_first(set); from >= 0;
             from = sg_subword_set_next(set, from)) {
            int to = sg_subwords_take(subwords, factor, from);
            if (to >= 0) {
                gaussian_set(&walk->share, value_at(walk, sums, exponent, from));
            }
            for (int taken = 1; to >= 0; taken++, to = sg_subwords_take(subwords, factor, to)) {
                advance_share(walk, &factor->weight, subwords->items[from].length, taken);
                if (sg_subword_set_has(usable, to)) {
                    add_share(walk, sums, exponent + (factor->is_constant ? 0 : taken), to);
                }
            }
        }
        sg_subword_set_keep_common(set, usable);
    }
}

/* True, and counted, if all the monomials that the set leads to come before the range. */
static bool skip_over(layer_walk *walk, int layer, sg_subword_set set) {
    if (walk->range->skip == 0) {
        return sg_subword_set_last(set) < 0;
    }
    const uint64_t monomials = sg_subwords_monomials(walk->subwords, layer, set);
    if (monomials > walk->range->skip) {
        return false;
    }
    walk->range->skip -= monomials;
    return true;
}

static void deliver(layer_walk *walk, const sg_gaussian *value) {
    fmpq_set_fmpz_frac(walk->term.coefficient.re, value->re, walk->denominator);
    fmpq_set_fmpz_frac(walk->term.coefficient.im, value->im, walk->denominator);
    walk->range->receive(&walk->term, walk->range->context);
    walk->range->wanted--;
}

/* Begins with a sum at exponent 0, in sets that are no wider than it needs. */
static void start_sums(layer_sums *sums, const sg_subwords *subwords, sg_subword_set set,
                       const sg_gaussian *values) {
    const int last = sg_subword_set_last(set);
    const int width = sg_subword_set_width_for(last);
    sums->longest = subwords->items[last].length;
    sums->sets.width = width;
    memset(sums->sets.bits, 0, (size_t)(sums->longest + 1) * (size_t)width * sizeof *set.bits);
    for (int i = sg_subword_set_first(set); i >= 0; i = sg_subword_set_next(set, i)) {
        sg_subword_set_add(sums->sets, i);
        gaussian_set(&sums->values[i], &values[i]);
    }
}

/* Continues the monomial chosen so far, whose sum of subwords is `set` with `values`. */
static void expand_from(layer_walk *walk, int layer, sg_subword_set set,
                        const sg_gaussian *values) {
    if (walk->range->wanted == 0 || skip_over(walk, layer, set)) {
        return;
    }
    if (sg_subword_set_last(set) == 0) {
        deliver(walk, &values[0]);
        return;
    }
    sg_term *term = &walk->term;
    layer_sums *sums = &walk->sums[term->power_count];
    start_sums(sums, walk->subwords, set, values);
    for (; walk->range->wanted > 0 && !skip_over(walk, layer, sums->sets); layer++) {
        if (sg_subword_set_last(sums->sets) == 0) {
            deliver(walk, &sums->values[0]);
            return;
        }
        const sg_layer *span = &walk->subwords->factors->layers[layer];
        for (int i = span->first; i < span->end; i++) {
            apply_factor(walk, sums, i);
        }
        for (int exponent = sums->longest; exponent > 0; exponent--) {
            const sg_subword_set rest = sg_subword_set_at(sums->sets, exponent);
            if (sg_subword_set_last(rest) >= 0) {
                term->powers[term->power_count++] = (sg_power){span->unknown, exponent};
                expand_from(walk, layer + 1, rest, value_at(walk, sums, exponent, 0));
                term->power_count--;
                memset(rest.bits, 0, (size_t)rest.width * sizeof *rest.bits);
            }
        }
    }
}

/* Expanding a word gathers a factor k * denominator for each length k that it passes. A word with
 * gradients is shorter than its degree, and starts with the factors that it will miss. */
static void weigh_words(sg_gaussian *values, const sg_subwords *subwords, const sg_form *form) {
    for (int i = 0; i < form->count; i++) {
        const int whole = subwords->wholes[i];
        fmpz *value = values[whole].re;
        fmpz_set_si(value, sg_form_term_at(form, i).weight);
        for (int k = sg_form_degree(form); k > subwords->items[whole].length; k--) {
            fmpz_mul_si(value, value, k);
            fmpz_mul(value, value, subwords->factors->denominator);
        }
    }
}

void sg_layered_terms(sg_term_range *range, sg_subwords *subwords, const sg_form *form) {
    const int degree = sg_form_degree(form);
    const int sum_count = (degree + 1) * (degree + 1);
    const int value_count = sum_count * subwords->count;
    sg_gaussian *values = SG_NEW(sg_gaussian, value_count); /* zero bytes are the fmpz 0 */
    const sg_subword_set sets = {SG_NEW(uint64_t, sum_count * subwords->start.width),
                                 subwords->start.width};
    layer_walk walk = {.subwords = subwords, .range = range};
    for (int depth = 0; depth <= degree; depth++) {
        walk.sums[depth].sets = sg_subword_set_at(sets, depth * (degree + 1));
        walk.sums[depth].values = values + depth * (degree + 1) * subwords->count;
    }
    sg_number_init(&walk.term.coefficient);
    fmpz_pow_ui(walk.denominator, subwords->factors->denominator, (ulong)degree);
    fmpz_mul_si(walk.denominator, walk.denominator, form->divisor);

    weigh_words(values, subwords, form);
    expand_from(&walk, 0, subwords->start, values);

    for (int i = 0; i < value_count; i++) {
        gaussian_clear(&values[i]);
    }
    sg_free(values);
    sg_free(sets.bits);
    gaussian_clear(&walk.share);
    fmpz_clear(walk.scratch);
    fmpz_clear(walk.denominator);
    sg_number_clear(&walk.term.coefficient);
}
