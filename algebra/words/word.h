/* Words in the operators A, B, ...; the leftmost letter acts last. */
#ifndef SG_ALGEBRA_WORDS_WORD_H
#define SG_ALGEBRA_WORDS_WORD_H

#include "algebra/limits.h"

typedef struct {
    char letters[SG_MAX_WORD + 1];
} sg_word;

/* `sg_words words = {0}` is empty. */
typedef struct {
    sg_word *items;
    int count;
    int capacity;
} sg_words;

int sg_word_length(const sg_word *word);
sg_word sg_word_slice(const sg_word *word, int start, int length);
sg_word sg_word_reversed(const sg_word *word);

/* Backwards, with the operators in reverse order. */
sg_word sg_word_mirrored(const sg_word *word, int operators);

/* How often the first letter repeats at the start: 2 for AABA. */
int sg_word_leading_run(const sg_word *word);

int sg_word_count(const sg_word *word, char letter);

/* q! for a word of length q: the factor in its residual. */
long sg_factorial(int length);

void sg_words_clear(sg_words *words);
void sg_words_add(sg_words *words, const sg_word *word);
void sg_words_extend(sg_words *words, const sg_words *more);

/* Orders by length, then alphabetically, and drops repeats. */
void sg_words_sort(sg_words *words);

/* The index in a sorted list, or -1. */
int sg_words_find(const sg_words *sorted, const sg_word *word);

/* Fills an empty list with every suffix (prefix) of the words, sorted. The words themselves are
 * included, and the empty word has index 0. */
void sg_words_suffixes(sg_words *suffixes, const sg_words *words);
void sg_words_prefixes(sg_words *prefixes, const sg_words *words);

#endif
