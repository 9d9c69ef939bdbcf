#ifndef SG_ALGEBRA_WORDS_LYNDON_H
#define SG_ALGEBRA_WORDS_LYNDON_H

#include "algebra/words/word.h"
#include "base/text.h"

#include <stdbool.h>

/* Appends the Lyndon words of one length over the first `letters` (up to 26) capitals, in
 * alphabetical order. */
void sg_lyndon_words(sg_words *words, int letters, int length);

/* The standard factorization of a Lyndon word of two or more letters. */
void sg_lyndon_factorize(sg_word *left, sg_word *right, const sg_word *word);

bool sg_word_is_lyndon(const sg_word *word);

/* Appends the standard bracket: "[A,[A,B]]" for AAB. */
void sg_lyndon_format(sg_text *text, const sg_word *word);

/* A sum of words with integer coefficients. */
typedef struct {
    sg_words words; /* sorted */
    long *coefficients;
} sg_word_sum;

/* The standard bracket, multiplied out. The word itself comes first, with coefficient 1. */
void sg_word_sum_init_bracket(sg_word_sum *sum, const sg_word *word);
void sg_word_sum_clear(sg_word_sum *sum);

#endif
