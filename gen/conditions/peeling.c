#include "gen/conditions/peeling.h"

#include "base/memory.h"

/* A sum of subwords for each exponent of the current unknown. A value outside its set is stale. */
typedef struct {
    sg_subword_set sets[SG_MAX_WORD + 1];
    sg_gaussian *values; /* [exponent][subword] */
} layer_sums;

typedef struct {
    sg_subwords *subwords;
    int length;
    sg_term_range *range;
    sg_term term;
    fmpz_t denominator;
    layer_sums sums[SG_MAX_WORD + 1]; /* by the number of powers chosen so far */
    sg_gaussian share;
    fmpz_t scratch;
} peeler;

static sg_gaussian *value_at(const peeler *peel, const layer_sums *sums, int exponent,
                             int subword) {
    return &sums->values[exponent * peel->subwords->count + subword];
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
static void advance_share(peeler *peel, const sg_gaussian *weight, int length, int taken) {
    sg_gaussian *share = &peel->share;
    if (!fmpz_is_zero(weight->im)) {
        fmpz_mul(peel->scratch, share->im, weight->im);
        fmpz_mul(share->im, share->im, weight->re);
        fmpz_addmul(share->im, share->re, weight->im);
        fmpz_mul(share->re, share->re, weight->re);
        fmpz_sub(share->re, share->re, peel->scratch);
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

static void add_share(peeler *peel, layer_sums *sums, int exponent, int subword) {
    sg_gaussian *value = value_at(peel, sums, exponent, subword);
    if (!sg_subword_set_has(&sums->sets[exponent], subword)) {
        sg_subword_set_add(&sums->sets[exponent], subword);
        gaussian_set(value, &peel->share);
        return;
    }
    fmpz_add(value->re, value->re, peel->share.re);
    if (!fmpz_is_zero(peel->share.im)) {
        fmpz_add(value->im, value->im, peel->share.im);
    }
}

/* In place: shares go to higher exponents and shorter subwords, which have had their turn. */
static void apply_factor(peeler *peel, layer_sums *sums, int index) {
    const sg_subwords *subwords = peel->subwords;
    const sg_factor *factor = &subwords->factors->items[index];
    const sg_subword_set *usable = &subwords->usable[index + 1];
    for (int exponent = peel->length; exponent >= 0; exponent--) {
        sg_subword_set pending = sums->sets[exponent];
        while (!sg_subword_set_is_empty(pending)) {
            const int from = sg_subword_set_pop(&pending);
            int to = sg_subwords_take(subwords, factor, from);
            if (to >= 0) {
                gaussian_set(&peel->share, value_at(peel, sums, exponent, from));
            }
            for (int taken = 1; to >= 0; taken++, to = sg_subwords_take(subwords, factor, to)) {
                advance_share(peel, &factor->weight, subwords->lengths[from], taken);
                if (sg_subword_set_has(usable, to)) {
                    add_share(peel, sums, exponent + (factor->is_constant ? 0 : taken), to);
                }
            }
        }
        sums->sets[exponent] = sg_subword_set_common(sums->sets[exponent], *usable);
    }
}

/* True, and counted, if all the monomials that the set leads to come before the range. */
static bool skip_over(peeler *peel, int layer, sg_subword_set set) {
    if (peel->range->skip == 0) {
        return sg_subword_set_is_empty(set);
    }
    const uint64_t monomials = sg_subwords_monomials(peel->subwords, layer, set);
    if (monomials > peel->range->skip) {
        return false;
    }
    peel->range->skip -= monomials;
    return true;
}

static void deliver(peeler *peel, const sg_gaussian *value) {
    fmpq_set_fmpz_frac(peel->term.coefficient.re, value->re, peel->denominator);
    fmpq_set_fmpz_frac(peel->term.coefficient.im, value->im, peel->denominator);
    peel->range->receive(&peel->term, peel->range->context);
    peel->range->wanted--;
}

/* Continues the monomial chosen so far, whose sum of subwords is `set` with `values`. */
static void peel_from(peeler *peel, int layer, sg_subword_set set, const sg_gaussian *values) {
    sg_term *term = &peel->term;
    layer_sums *sums = &peel->sums[term->power_count];
    sums->sets[0] = set;
    while (!sg_subword_set_is_empty(set)) {
        const int subword = sg_subword_set_pop(&set);
        gaussian_set(&sums->values[subword], &values[subword]);
    }
    for (; peel->range->wanted > 0 && !skip_over(peel, layer, sums->sets[0]); layer++) {
        if (sg_subword_set_is_spent(sums->sets[0])) {
            deliver(peel, &sums->values[0]);
            return;
        }
        const sg_layer *span = &peel->subwords->factors->layers[layer];
        for (int i = span->first; i < span->end; i++) {
            apply_factor(peel, sums, i);
        }
        for (int exponent = peel->length; exponent > 0; exponent--) {
            if (!sg_subword_set_is_empty(sums->sets[exponent])) {
                term->powers[term->power_count++] = (sg_power){span->unknown, exponent};
                peel_from(peel, layer + 1, sums->sets[exponent], value_at(peel, sums, exponent, 0));
                term->power_count--;
                sums->sets[exponent] = (sg_subword_set){{0}};
            }
        }
    }
}

void sg_peeling_terms(sg_term_range *range, sg_subwords *subwords) {
    const int length = subwords->lengths[subwords->count - 1];
    const int values_per_depth = (length + 1) * subwords->count;
    const int value_count = (length + 1) * values_per_depth;
    sg_gaussian *values = SG_NEW(sg_gaussian, value_count); /* zero bytes are the fmpz 0 */
    peeler peel = {.subwords = subwords, .length = length, .range = range};
    for (int depth = 0; depth <= length; depth++) {
        peel.sums[depth].values = values + depth * values_per_depth;
    }
    sg_number_init(&peel.term.coefficient);
    fmpz_pow_ui(peel.denominator, subwords->factors->denominator, (ulong)length);

    fmpz_one(values[subwords->count - 1].re);
    peel_from(&peel, 0, sg_subwords_start(subwords), values);

    for (int i = 0; i < value_count; i++) {
        gaussian_clear(&values[i]);
    }
    sg_free(values);
    gaussian_clear(&peel.share);
    fmpz_clear(peel.scratch);
    fmpz_clear(peel.denominator);
    sg_number_clear(&peel.term.coefficient);
}
