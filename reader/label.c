#include "reader/label.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_LABEL = 64 };

const char *const sg_row_names[] = {"a",     "b",  "c",   "d",    "gradient",
                                    "gamma", "ab", "abc", "abcd", NULL};

static const char *const weight_words[] = {"g", "w", "weight", "weights", "gammas", NULL};
static const char *const pair_words[] = {"associated", "assoc", "pair", "hat", NULL};
static const char *const imaginary_words[] = {"im", "imag", "imaginary", NULL};
static const char *const idle_words[] = {"i", "j", "k", "n", "re", "real", "part", NULL};

static int find_word(const char *const *words, const char *word, size_t length) {
    for (int i = 0; words[i]; i++) {
        if (strlen(words[i]) == length && strncasecmp(words[i], word, length) == 0) {
            return i;
        }
    }
    return -1;
}

static int find_row(const char *word, size_t length) {
    if (find_word(weight_words, word, length) >= 0) {
        return SG_ROW_WEIGHTS;
    }
    if (length == strlen("grad") && strncasecmp(word, "grad", length) == 0) {
        return SG_ROW_GRADIENT;
    }
    const bool has_subscript = length == 2 && strchr("ijk", word[1]);
    return find_word(sg_row_names, word, has_subscript ? 1 : length);
}

/* False if the word names a second row. */
static bool read_word(sg_label *label, const char *word, size_t length) {
    const int row = find_row(word, length);
    const int kind = find_word(sg_pair_kind_names, word, length);
    if (row >= 0) {
        const bool is_first = label->row < 0;
        label->row = row;
        label->is_g = length == 1 && tolower((unsigned char)*word) == 'g';
        return is_first;
    }
    if (kind >= 0) {
        label->pair = (sg_pair_kind)(kind + 1);
    } else if (find_word(pair_words, word, length) >= 0) {
        label->pair = label->pair == SG_PAIR_NONE ? SG_PAIR_EMBEDDED : label->pair;
    } else if (find_word(imaginary_words, word, length) >= 0) {
        label->is_imaginary = true;
    } else if (find_word(idle_words, word, length) < 0) {
        label->is_loose = true;
    }
    return true;
}

bool sg_label_parse(sg_label *label, const char *text) {
    *label = (sg_label){.row = -1, .index = -1};
    if (strlen(text) > LONGEST_LABEL) {
        return false;
    }
    for (const char *at = text; *at;) {
        size_t length = 0;
        while (isalpha((unsigned char)at[length]) || (unsigned char)at[length] > '~') {
            length++;
        }
        const size_t digits = strspn(at, "0123456789");
        if (length > 0 && !read_word(label, at, length)) {
            return false;
        }
        if (digits > 0 && label->row >= 0 && label->index < 0 && at[-1] != ' ') {
            label->index = (int)FLINT_MIN(strtol(at, NULL, 10), SG_MAX_COEFFICIENTS + 1);
        } else if (digits > 0 || (length == 0 && !strchr(" _()[]{}:\\", *at))) {
            label->is_loose = true;
        }
        at += FLINT_MAX(length + digits, 1);
    }
    return label->row >= 0;
}

bool sg_is_label(const char *text) {
    sg_label label;
    return sg_label_parse(&label, text) && !label.is_loose;
}
