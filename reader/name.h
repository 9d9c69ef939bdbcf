/* What a name says about its numbers. This covers the names of variables (a_coeffs, kickWeights,
 * LF4_B) and the labels in plain tables (b_i, a(3), gamma, "Im b"). */
#ifndef SG_READER_NAME_H
#define SG_READER_NAME_H

#include "scheme/scheme.h"

#include <ctype.h>

enum { SG_MOST_WORDS = 12, SG_LONGEST_WORD = 24 };

#define SG_REAL_WORDS "re real"
#define SG_IMAGINARY_WORDS "im imag imaginary"

/* In lower case. A sequence of digits is a word. */
typedef struct {
    char items[SG_MOST_WORDS][SG_LONGEST_WORD];
    int count;
} sg_name_words;

typedef enum {
    SG_ROLE_NONE,
    SG_ROLE_A,
    SG_ROLE_B,
    SG_ROLE_C,
    SG_ROLE_D,
    SG_ROLE_DRIFT,
    SG_ROLE_KICK,
    SG_ROLE_GRADIENT,
    SG_ROLE_WEIGHTS,
    SG_ROLE_ALPHA,
    SG_ROLE_AB,
    SG_ROLE_ABC,
    SG_ROLE_ABCD
} sg_row_role;

static inline bool sg_is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

/* Any byte beyond ASCII counts as part of a letter. */
static inline bool sg_is_letter(char byte) {
    return isalpha((unsigned char)byte) || (unsigned char)byte > '~';
}

/* The place of a word in a NULL-terminated array, whatever its letter case; or -1. */
int sg_word_index(const char *const *words, const char *word, size_t length);

/* Whether a list of words with spaces between them, which may be NULL, has this one. */
bool sg_word_in(const char *word, const char *words);

/* Copies as much of the text's first `length` bytes as fits, in lower case. */
void sg_copy_lower(char *copy, size_t size, const char *text, size_t length);

/* Whether one of these words stands anywhere in the name, whatever its letter case. */
bool sg_name_contains(const char *name, const char *words);

/* The place of the name's last word that is one of these; or -1. */
int sg_name_find_word(const char *name, const char *words);

void sg_name_split(sg_name_words *words, const char *name);
sg_row_role sg_word_role(const char *word);

/* That of the last word with a role from `first` to `last`. */
sg_row_role sg_name_role(const char *name, sg_row_role first, sg_row_role last);

/* 0 or 1 if one of two names is that of a drift and the other that of a kick; else -1. */
int sg_names_drift_row(const char *first, const char *second);

/* The part after the last dot. */
const char *sg_name_tail(const char *name);

/* Whether it may name the step size, as eps; and whether it hardly names anything else, as dt. */
bool sg_name_may_be_step(const char *name);
bool sg_name_is_step(const char *name);

bool sg_name_is_time(const char *name);

/* After the rows a to d: gradients, weights of Strang steps, and the lists a1, b1, a2, ... of 2 to
 * 4 rows. */
enum {
    SG_ROW_GRADIENT = SG_MAX_OPERATORS,
    SG_ROW_WEIGHTS,
    SG_ROW_AB,
    SG_ROW_ABC,
    SG_ROW_ABCD,
    SG_ROW_KINDS
};

/* Indexed by row. */
extern const char *const sg_row_names[];

typedef struct {
    int row;
    int index;         /* of one entry, or -1 */
    sg_pair_kind pair; /* not SG_PAIR_NONE for a row of the associated scheme */
    bool is_imaginary;
    bool is_g;            /* which is a gradient beside a and b, and else a weight */
    bool has_other_words; /* as in "a (drift)" */
} sg_label;

bool sg_label_parse(sg_label *label, const char *text);

/* A label, and nothing else. */
bool sg_is_label(const char *text);

#endif
