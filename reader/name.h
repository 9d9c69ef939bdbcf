/* What the words in a variable's name say about it: a_coeffs, kickWeights, LF4_B, ahat. */
#ifndef SG_READER_NAME_H
#define SG_READER_NAME_H

#include <stdbool.h>

enum { SG_MOST_WORDS = 12, SG_LONGEST_WORD = 24 };

/* In lower case. A run of digits is a word. */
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
} sg_role;

void sg_name_split(sg_name_words *words, const char *name);
sg_role sg_word_role(const char *word);

/* That of the last word with a role from `first` to `last`. */
sg_role sg_name_role(const char *name, sg_role first, sg_role last);

/* The part after the last dot. */
const char *sg_name_tail(const char *name);

/* Whether it may name the step size, as eps; and whether it hardly names anything else, as dt. */
bool sg_name_may_be_step(const char *name);
bool sg_name_is_step(const char *name);

#endif
