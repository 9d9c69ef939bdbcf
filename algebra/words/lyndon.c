#include "algebra/words/lyndon.h"

#include "base/memory.h"

#include <string.h>

/* Duval 1988: repeat the word to full length, drop the last letters while they are the largest,
 * and raise the one before. That visits every Lyndon word up to the length, in order. */
void sg_lyndon_words(sg_words *words, int letters, int length) {
    const char largest = (char)('A' + letters - 1);
    sg_word word = {"A"};
    for (int used = 1; used > 0;) {
        if (used == length) {
            sg_words_add(words, &word);
        }
        for (int i = used; i < length; i++) {
            word.letters[i] = word.letters[i - used];
        }
        used = length;
        while (used > 0 && word.letters[used - 1] == largest) {
            used--;
        }
        if (used > 0) {
            word.letters[used - 1]++;
        }
    }
}

/* The longest proper Lyndon suffix is the alphabetically smallest proper suffix. */
static int standard_cut(const sg_word *word) {
    int split = 1;
    for (int start = 2; word->letters[start] != '\0'; start++) {
        if (strcmp(word->letters + start, word->letters + split) < 0) {
            split = start;
        }
    }
    return split;
}

bool sg_word_is_lyndon(const sg_word *word) {
    return sg_word_length(word) == 1 ||
           strcmp(word->letters, word->letters + standard_cut(word)) < 0;
}

void sg_lyndon_factorize(sg_word *left, sg_word *right, const sg_word *word) {
    const int split = standard_cut(word);
    *left = sg_word_slice(word, 0, split);
    *right = sg_word_slice(word, split, sg_word_length(word) - split);
}

void sg_lyndon_format(sg_text *text, const sg_word *word) {
    if (sg_word_length(word) == 1) {
        sg_text_add(text, word->letters);
        return;
    }
    sg_word left;
    sg_word right;
    sg_lyndon_factorize(&left, &right, word);
    sg_text_add(text, "[");
    sg_lyndon_format(text, &left);
    sg_text_add(text, ",");
    sg_lyndon_format(text, &right);
    sg_text_add(text, "]");
}

/* Walks the products of the terms of two sums, which come out in alphabetical order. */
typedef struct {
    const sg_word_sum *left;
    const sg_word_sum *right;
    int position;
} product_walk;

static int walk_length(const product_walk *walk) {
    return walk->left->words.count * walk->right->words.count;
}

/* Past its end a walk shows a word that sorts after all others. */
static long walk_peek(sg_word *word, const product_walk *walk) {
    if (walk->position == walk_length(walk)) {
        *word = (sg_word){"~"};
        return 0;
    }
    const int i = walk->position / walk->right->words.count;
    const int j = walk->position % walk->right->words.count;
    const sg_word *tail = &walk->right->words.items[j];
    *word = walk->left->words.items[i];
    memcpy(word->letters + sg_word_length(word), tail->letters, (size_t)sg_word_length(tail));
    return walk->left->coefficients[i] * walk->right->coefficients[j];
}

static void init_commutator(sg_word_sum *sum, const sg_word_sum *left, const sg_word_sum *right) {
    product_walk plus = {left, right, 0};
    product_walk minus = {right, left, 0};
    const int length = walk_length(&plus);
    *sum = (sg_word_sum){.coefficients = SG_NEW(long, 2 * length)};
    while (plus.position < length || minus.position < length) {
        sg_word plus_word;
        sg_word minus_word;
        const long added = walk_peek(&plus_word, &plus);
        const long taken = walk_peek(&minus_word, &minus);
        const int order = strcmp(plus_word.letters, minus_word.letters);
        const long coefficient = (order <= 0 ? added : 0) - (order >= 0 ? taken : 0);
        plus.position += order <= 0;
        minus.position += order >= 0;
        if (coefficient != 0) {
            sum->coefficients[sum->words.count] = coefficient;
            sg_words_add(&sum->words, order <= 0 ? &plus_word : &minus_word);
        }
    }
}

void sg_word_sum_init_bracket(sg_word_sum *sum, const sg_word *word) {
    if (sg_word_length(word) == 1) {
        *sum = (sg_word_sum){.coefficients = SG_NEW(long, 1)};
        const sg_word letter = sg_word_slice(word, 0, 1);
        sg_words_add(&sum->words, &letter);
        sum->coefficients[0] = 1;
        return;
    }
    sg_word left_word;
    sg_word right_word;
    sg_lyndon_factorize(&left_word, &right_word, word);
    sg_word_sum left;
    sg_word_sum right;
    sg_word_sum_init_bracket(&left, &left_word);
    sg_word_sum_init_bracket(&right, &right_word);
    init_commutator(sum, &left, &right);
    sg_word_sum_clear(&left);
    sg_word_sum_clear(&right);
}

void sg_word_sum_clear(sg_word_sum *sum) {
    sg_words_clear(&sum->words);
    sg_free(sum->coefficients);
    sum->coefficients = NULL;
}
