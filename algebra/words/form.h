/* A condition or an error term is a linear form in the residuals of words: one Lyndon word, or the
 * mean over the words that a tree spells. */
#ifndef SG_ALGEBRA_WORDS_FORM_H
#define SG_ALGEBRA_WORDS_FORM_H

#include "algebra/words/word.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    sg_word word;
    long weight;
} sg_form_term;

/* The sum of weight * residual, over `divisor`. It owns nothing, so it is copied by assignment.
 *
 * With a gradient row, words also have the letter C, of degree 3. The residual of such a word is
 * (its degree)! times its coefficient, since the exact flow has none of it. */
typedef struct {
    sg_word word;              /* the first; those without C differ only in the order of letters */
    const char *name;          /* NULL for a single word, which is its own name */
    const sg_form_term *terms; /* NULL for a single word; those with C come last */
    int count;
    long divisor; /* the sum of the weights of the words without C */
} sg_form;

/* `sg_forms forms = {0}` is empty. */
typedef struct {
    sg_form *items;
    int count;
    int capacity;
} sg_forms;

static inline const char *sg_form_name(const sg_form *form) {
    return form->name != NULL ? form->name : form->word.letters;
}

static inline sg_form_term sg_form_term_at(const sg_form *form, int index) {
    return form->terms != NULL ? form->terms[index] : (sg_form_term){form->word, 1};
}

static inline int sg_form_degree(const sg_form *form) {
    return sg_word_length(&form->word);
}

/* A word with C is shorter than its degree. */
static inline bool sg_term_has_gradient(const sg_form *form, const sg_form_term *term) {
    return sg_word_length(&term->word) < sg_form_degree(form);
}

void sg_forms_clear(sg_forms *forms);
void sg_forms_add(sg_forms *forms, const sg_form *form);
void sg_forms_extend(sg_forms *forms, const sg_forms *more);

/* Appends each word as a form of its own. */
void sg_forms_add_words(sg_forms *forms, const sg_words *words);

/* A view, which is not cleared, of the forms from `first` on as long as their degree is the same.
 */
sg_forms sg_forms_of_one_degree(const sg_forms *forms, int first);

/* Whether each form is a single word. */
bool sg_forms_are_words(const sg_forms *forms);

/* Fills an empty list with the words that the forms use, sorted. */
void sg_forms_words(sg_words *words, const sg_forms *forms);

#endif
