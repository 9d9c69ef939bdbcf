#include "gen/conditions/subwords.h"

#include "base/memory.h"

#include <string.h>

typedef struct {
    sg_subword_set set;
    uint64_t monomials;
} known_count;

struct sg_subword_counts {
    known_count *sorted;
    int count;
};

static void link_subwords(sg_subwords *subwords, const sg_word *word) {
    sg_words whole = {0};
    sg_words suffixes = {0};
    sg_words all = {0};
    sg_words_add(&whole, word);
    sg_words_suffixes(&suffixes, &whole);
    sg_words_prefixes(&all, &suffixes);
    subwords->count = all.count;
    for (int i = 1; i < all.count; i++) {
        const int length = sg_word_length(&all.items[i]);
        subwords->lengths[i] = length;
        for (int is_left = 0; is_left < 2; is_left++) {
            const sg_word rest = sg_word_slice(&all.items[i], is_left, length - 1);
            subwords->ends[is_left][i] = all.items[i].letters[is_left ? 0 : length - 1];
            subwords->shorter[is_left][i] = sg_words_find(&all, &rest);
        }
    }
    sg_words_clear(&whole);
    sg_words_clear(&suffixes);
    sg_words_clear(&all);
}

void sg_subwords_init(sg_subwords *subwords, const sg_factors *factors, const sg_word *word) {
    *subwords = (sg_subwords){.factors = factors,
                              .usable = SG_NEW(sg_subword_set, factors->count + 1),
                              .counts = SG_NEW(sg_subword_counts, factors->layer_count)};
    link_subwords(subwords, word);
    sg_subword_set usable = {{1, 0}};
    subwords->usable[factors->count] = usable;
    for (int i = factors->count - 1; i >= 0; i--) {
        for (int from = 1; from < subwords->count; from++) {
            const int to = sg_subwords_take(subwords, &factors->items[i], from);
            if (to >= 0 && sg_subword_set_has(&usable, to)) {
                sg_subword_set_add(&usable, from);
            }
        }
        subwords->usable[i] = usable;
    }
}

void sg_subwords_clear(sg_subwords *subwords) {
    for (int layer = 0; layer < subwords->factors->layer_count; layer++) {
        sg_free(subwords->counts[layer].sorted);
    }
    sg_free(subwords->counts);
    sg_free(subwords->usable);
}

sg_subword_set sg_subwords_start(const sg_subwords *subwords) {
    sg_subword_set whole = {{0}};
    sg_subword_set_add(&whole, subwords->count - 1);
    return sg_subword_set_common(whole, subwords->usable[0]);
}

/* sets[e] holds what can be left with exponent e of the layer's unknown. */
static void apply_factor(sg_subword_set *sets, const sg_subwords *subwords, int index) {
    const sg_factor *factor = &subwords->factors->items[index];
    for (int exponent = 0; exponent < SG_MAX_WORD; exponent++) {
        for (sg_subword_set pending = sets[exponent]; !sg_subword_set_is_empty(pending);) {
            const int to = sg_subwords_take(subwords, factor, sg_subword_set_pop(&pending));
            if (to >= 0) {
                sg_subword_set_add(&sets[exponent + !factor->is_constant], to);
            }
            if (to >= 0 && factor->is_constant) {
                sg_subword_set_add(&pending, to);
            }
        }
        sets[exponent] = sg_subword_set_common(sets[exponent], subwords->usable[index + 1]);
    }
}

/* Where the set is, or belongs. */
static int find_count(const sg_subword_counts *counts, const sg_subword_set *set) {
    int low = 0;
    for (int high = counts->count; low < high;) {
        const int middle = (low + high) / 2;
        if (memcmp(counts->sorted[middle].set.bits, set->bits, sizeof set->bits) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

uint64_t sg_subwords_monomials(sg_subwords *subwords, int layer, sg_subword_set set) {
    if (sg_subword_set_is_empty(set) || sg_subword_set_is_spent(set)) {
        return sg_subword_set_is_spent(set);
    }
    sg_subword_counts *counts = &subwords->counts[layer];
    const int at = find_count(counts, &set);
    if (at < counts->count && memcmp(counts->sorted[at].set.bits, set.bits, sizeof set.bits) == 0) {
        return counts->sorted[at].monomials;
    }

    sg_subword_set sets[SG_MAX_WORD + 1] = {set};
    const sg_layer *span = &subwords->factors->layers[layer];
    for (int i = span->first; i < span->end; i++) {
        apply_factor(sets, subwords, i);
    }
    uint64_t monomials = 0;
    for (int exponent = 0; exponent <= SG_MAX_WORD; exponent++) {
        monomials += sg_subwords_monomials(subwords, layer + 1, sets[exponent]);
    }

    counts->sorted = SG_RESIZE(known_count, counts->sorted, counts->count + 1);
    memmove(counts->sorted + at + 1, counts->sorted + at,
            (size_t)(counts->count++ - at) * sizeof(known_count));
    counts->sorted[at] = (known_count){set, monomials};
    return monomials;
}
