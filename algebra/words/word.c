#include "algebra/words/word.h"

#include "base/memory.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

int sg_word_length(const sg_word *word) {
    return (int)strlen(word->letters);
}

sg_word sg_word_slice(const sg_word *word, int start, int length) {
    sg_word slice = {{0}};
    memcpy(slice.letters, word->letters + start, (size_t)length);
    return slice;
}

sg_word sg_word_reversed(const sg_word *word) {
    sg_word reversed = {{0}};
    const int length = sg_word_length(word);
    for (int i = 0; i < length; i++) {
        reversed.letters[i] = word->letters[length - 1 - i];
    }
    return reversed;
}

sg_word sg_word_mirrored(const sg_word *word, int operators) {
    sg_word mirror = sg_word_reversed(word);
    for (char *letter = mirror.letters; *letter != '\0'; letter++) {
        *letter = (char)('A' + operators - 1 - (*letter - 'A'));
    }
    return mirror;
}

int sg_word_leading_run(const sg_word *word) {
    int run = 0;
    while (word->letters[run] != '\0' && word->letters[run] == word->letters[0]) {
        run++;
    }
    return run;
}

int sg_word_count(const sg_word *word, char letter) {
    int count = 0;
    for (const char *at = word->letters; *at != '\0'; at++) {
        count += *at == letter;
    }
    return count;
}

long sg_factorial(int length) {
    long product = 1;
    for (int factor = 2; factor <= length; factor++) {
        product *= factor;
    }
    return product;
}

void sg_words_clear(sg_words *words) {
    sg_free(words->items);
    *words = (sg_words){0};
}

void sg_words_add(sg_words *words, const sg_word *word) {
    const sg_word copy = *word; /* it may live in the list */
    if (words->count == words->capacity) {
        words->capacity = 2 * words->capacity + 16;
        words->items = SG_RESIZE(sg_word, words->items, words->capacity);
    }
    words->items[words->count++] = copy;
}

void sg_words_extend(sg_words *words, const sg_words *more) {
    for (int i = 0; i < more->count; i++) {
        sg_words_add(words, &more->items[i]);
    }
}

static int compare_words(const void *first, const void *second) {
    const int longer = sg_word_length(first) - sg_word_length(second);
    return longer != 0 ? longer : strcmp(first, second);
}

void sg_words_sort(sg_words *words) {
    if (words->count == 0) {
        return;
    }
    qsort(words->items, (size_t)words->count, sizeof(sg_word), compare_words);
    int kept = 1;
    for (int i = 1; i < words->count; i++) {
        if (compare_words(&words->items[i], &words->items[kept - 1]) != 0) {
            words->items[kept++] = words->items[i];
        }
    }
    words->count = kept;
}

int sg_words_find(const sg_words *sorted, const sg_word *word) {
    if (sorted->count == 0) {
        return -1;
    }
    const sg_word *found =
        bsearch(word, sorted->items, (size_t)sorted->count, sizeof(sg_word), compare_words);
    return found != NULL ? (int)(found - sorted->items) : -1;
}

static void collect_ends(sg_words *ends, const sg_words *words, bool from_right) {
    sg_words_add(ends, &(sg_word){{0}});
    for (int i = 0; i < words->count; i++) {
        const int length = sg_word_length(&words->items[i]);
        for (int kept = 1; kept <= length; kept++) {
            const sg_word end =
                sg_word_slice(&words->items[i], from_right ? length - kept : 0, kept);
            sg_words_add(ends, &end);
        }
    }
    sg_words_sort(ends);
}

void sg_words_suffixes(sg_words *suffixes, const sg_words *words) {
    collect_ends(suffixes, words, true);
}

void sg_words_prefixes(sg_words *prefixes, const sg_words *words) {
    collect_ends(prefixes, words, false);
}
