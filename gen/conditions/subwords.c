#include "gen/conditions/subwords.h"

#include "base/memory.h"

#include <string.h>

typedef struct {
    sg_subword_set set; /* owned, and no wider than it need be */
    uint64_t monomials;
} known_count;

struct sg_subword_counts {
    known_count *sorted;
    int count;
};

static void list_subwords(sg_words *all, const sg_form *form) {
    sg_forms forms = {0};
    sg_words wholes = {0};
    sg_words suffixes = {0};
    sg_forms_add(&forms, form);
    sg_forms_words(&wholes, &forms);
    sg_words_suffixes(&suffixes, &wholes);
    sg_words_prefixes(all, &suffixes);
    sg_forms_clear(&forms);
    sg_words_clear(&wholes);
    sg_words_clear(&suffixes);
}

static void link_subwords(sg_subwords *subwords, const sg_form *form) {
    sg_words all = {0};
    list_subwords(&all, form);
    subwords->count = all.count;
    subwords->items = SG_NEW(sg_subword, all.count);
    for (int i = 1; i < all.count; i++) {
        sg_subword *subword = &subwords->items[i];
        subword->length = sg_word_length(&all.items[i]);
        for (int is_left = 0; is_left < 2; is_left++) {
            const sg_word rest = sg_word_slice(&all.items[i], is_left, subword->length - 1);
            subword->ends[is_left] = all.items[i].letters[is_left ? 0 : subword->length - 1];
            subword->shorter[is_left] = sg_words_find(&all, &rest);
        }
    }
    subwords->wholes = SG_NEW(int, form->count);
    for (int i = 0; i < form->count; i++) {
        const sg_form_term term = sg_form_term_at(form, i);
        subwords->wholes[i] = sg_words_find(&all, &term.word);
    }
    sg_words_clear(&all);
}

/* The first of `count` empty sets. */
static sg_subword_set new_sets(int count, int width) {
    return (sg_subword_set){SG_NEW(uint64_t, count * width), width};
}

static void copy_set(sg_subword_set copy, sg_subword_set set) {
    memcpy(copy.bits, set.bits, (size_t)set.width * sizeof *set.bits);
}

static void find_usable(sg_subwords *subwords) {
    const sg_factors *factors = subwords->factors;
    subwords->usable = new_sets(factors->count + 1, sg_subword_set_width_for(subwords->count - 1));
    sg_subword_set_add(sg_subword_set_at(subwords->usable, factors->count), 0);
    for (int i = factors->count - 1; i >= 0; i--) {
        const sg_subword_set usable = sg_subword_set_at(subwords->usable, i);
        copy_set(usable, sg_subword_set_at(subwords->usable, i + 1));
        for (int from = 1; from < subwords->count; from++) {
            const int to = sg_subwords_take(subwords, &factors->items[i], from);
            if (to >= 0 && sg_subword_set_has(usable, to)) {
                sg_subword_set_add(usable, from);
            }
        }
    }
}

void sg_subwords_init(sg_subwords *subwords, const sg_factors *factors, const sg_form *form) {
    *subwords = (sg_subwords){.factors = factors,
                              .counts = SG_NEW(sg_subword_counts, factors->layer_count)};
    link_subwords(subwords, form);
    find_usable(subwords);
    subwords->start = new_sets(1, subwords->usable.width);
    for (int i = 0; i < form->count; i++) {
        sg_subword_set_add(subwords->start, subwords->wholes[i]);
    }
    sg_subword_set_keep_common(subwords->start, subwords->usable);
}

void sg_subwords_clear(sg_subwords *subwords) {
    for (int layer = 0; layer < subwords->factors->layer_count; layer++) {
        const sg_subword_counts *counts = &subwords->counts[layer];
        for (int i = 0; i < counts->count; i++) {
            sg_free(counts->sorted[i].set.bits);
        }
        sg_free(counts->sorted);
    }
    sg_free(subwords->counts);
    sg_free(subwords->usable.bits);
    sg_free(subwords->start.bits);
    sg_free(subwords->wholes);
    sg_free(subwords->items);
}

/* The set at e holds what can be left with exponent e of the layer's unknown. */
static void apply_factor(sg_subword_set sets, int longest, const sg_subwords *subwords, int index) {
    const sg_factor *factor = &subwords->factors->items[index];
    for (int exponent = 0; exponent <= longest; exponent++) {
        const sg_subword_set set = sg_subword_set_at(sets, exponent);
        for (int from = sg_subword_set_first(set); from >= 0;
             from = sg_subword_set_next(set, from)) {
            int to = sg_subwords_take(subwords, factor, from);
            if (to >= 0 && !factor->is_constant) {
                sg_subword_set_add(sg_subword_set_at(sets, exponent + 1), to);
                continue;
            }
            for (; to >= 0; to = sg_subwords_take(subwords, factor, to)) {
                sg_subword_set_add(set, to);
            }
        }
        sg_subword_set_keep_common(set, sg_subword_set_at(subwords->usable, index + 1));
    }
}

static int compare_sets(sg_subword_set first, sg_subword_set second) {
    return first.width != second.width
               ? first.width - second.width
               : memcmp(first.bits, second.bits, (size_t)first.width * sizeof *first.bits);
}

/* Where the set is, or belongs. */
static int find_count(const sg_subword_counts *counts, sg_subword_set set) {
    int low = 0;
    for (int high = counts->count; low < high;) {
        const int middle = (low + high) / 2;
        if (compare_sets(counts->sorted[middle].set, set) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static void remember(sg_subword_counts *counts, int at, sg_subword_set set, uint64_t monomials) {
    counts->sorted = SG_RESIZE(known_count, counts->sorted, counts->count + 1);
    memmove(counts->sorted + at + 1, counts->sorted + at,
            (size_t)(counts->count++ - at) * sizeof(known_count));
    counts->sorted[at] = (known_count){new_sets(1, set.width), monomials};
    copy_set(counts->sorted[at].set, set);
}

uint64_t sg_subwords_monomials(sg_subwords *subwords, int layer, sg_subword_set set) {
    const int last = sg_subword_set_last(set);
    if (last <= 0) {
        return last == 0;
    }
    set.width = sg_subword_set_width_for(last);
    sg_subword_counts *counts = &subwords->counts[layer];
    const int at = find_count(counts, set);
    if (at < counts->count && compare_sets(counts->sorted[at].set, set) == 0) {
        return counts->sorted[at].monomials;
    }

    const int longest = subwords->items[last].length;
    const sg_subword_set sets = new_sets(longest + 1, set.width);
    copy_set(sets, set);
    const sg_layer *span = &subwords->factors->layers[layer];
    for (int i = span->first; i < span->end; i++) {
        apply_factor(sets, longest, subwords, i);
    }
    uint64_t monomials = 0;
    for (int exponent = 0; exponent <= longest; exponent++) {
        monomials += sg_subwords_monomials(subwords, layer + 1, sg_subword_set_at(sets, exponent));
    }
    sg_free(sets.bits);
    remember(counts, at, set, monomials);
    return monomials;
}
