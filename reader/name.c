#include "reader/name.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *const role_words[] = {
    [SG_ROLE_A] = "a aa as ai aj ak",
    [SG_ROLE_B] = "b bb bs bi bj bk",
    [SG_ROLE_C] = "c cc cs ci cj ck",
    [SG_ROLE_D] = "d dd ds di dj dk",
    [SG_ROLE_DRIFT] = "pos position positions kepler kinetic gauge fields links q x r u qx rx",
    [SG_ROLE_KICK] = "vel velocity velocities mom momentum momenta interaction potential p v px vx",
    [SG_ROLE_GRADIENT] = "gradient gradients grad fg",
    [SG_ROLE_WEIGHTS] = "w ws g gamma gammas weight weights omega \u03c9",
    [SG_ROLE_ALPHA] = "alpha alphas \u03b1",
    [SG_ROLE_AB] = "ab",
    [SG_ROLE_ABC] = "abc",
    [SG_ROLE_ABCD] = "abcd"};

bool sg_word_in(const char *word, const char *words) {
    const size_t length = strlen(word);
    while (words && *words) {
        const size_t span = strcspn(words, " ");
        if (span == length && memcmp(words, word, length) == 0) {
            return true;
        }
        words += span + (words[span] == ' ');
    }
    return false;
}

int sg_word_index(const char *const *words, const char *word, size_t length) {
    for (int i = 0; words[i]; i++) {
        if (strlen(words[i]) == length && strncasecmp(words[i], word, length) == 0) {
            return i;
        }
    }
    return -1;
}

void sg_copy_lower(char *copy, size_t size, const char *text, size_t length) {
    size_t i = 0;
    for (; i < length && text[i] && i + 1 < size; i++) {
        copy[i] = (char)tolower((unsigned char)text[i]);
    }
    copy[i] = '\0';
}

bool sg_name_contains(const char *name, const char *words) {
    for (size_t length; *words; words += length + (words[length] == ' ')) {
        char word[SG_LONGEST_WORD];
        length = strcspn(words, " ");
        sg_copy_lower(word, sizeof word, words, length);
        if (strcasestr(name, word)) {
            return true;
        }
    }
    return false;
}

static size_t word_length(const char *at) {
    if (sg_is_digit(*at)) {
        return strspn(at, "0123456789");
    }
    size_t length = 1;
    while (sg_is_letter(at[length]) &&
           !(isupper((unsigned char)at[length]) &&
             (islower((unsigned char)at[length - 1]) || islower((unsigned char)at[length + 1])))) {
        length++;
    }
    return length == strlen("ahat") && strncmp(at + 1, "hat", 3) == 0 ? 1 : length;
}

void sg_name_split(sg_name_words *words, const char *name) {
    *words = (sg_name_words){0};
    while (*name) {
        if (!sg_is_letter(*name) && !sg_is_digit(*name)) {
            name++;
            continue;
        }
        /* The end of a name says most. */
        if (words->count == SG_MOST_WORDS) {
            memmove(words->items, words->items + 1, (size_t)--words->count * SG_LONGEST_WORD);
        }
        const size_t length = word_length(name);
        sg_copy_lower(words->items[words->count++], SG_LONGEST_WORD, name, length);
        name += length;
    }
}

int sg_name_find_word(const char *name, const char *words) {
    sg_name_words own;
    sg_name_split(&own, name);
    int place = own.count - 1;
    while (place >= 0 && !sg_word_in(own.items[place], words)) {
        place--;
    }
    return place;
}

sg_row_role sg_word_role(const char *word) {
    for (int role = SG_ROLE_A; role < SG_COUNT(role_words); role++) {
        if (sg_word_in(word, role_words[role])) {
            return (sg_row_role)role;
        }
    }
    /* As in fastdrift and thinkick. */
    return strstr(word, "drift")  ? SG_ROLE_DRIFT
           : strstr(word, "kick") ? SG_ROLE_KICK
                                  : SG_ROLE_NONE;
}

sg_row_role sg_name_role(const char *name, sg_row_role first, sg_row_role last) {
    sg_name_words words;
    sg_name_split(&words, name);
    for (int i = words.count - 1; i >= 0; i--) {
        const sg_row_role role = sg_word_role(words.items[i]);
        if (role >= first && role <= last) {
            return role;
        }
    }
    return SG_ROLE_NONE;
}

int sg_names_drift_row(const char *first, const char *second) {
    const sg_row_role roles[] = {sg_name_role(first, SG_ROLE_DRIFT, SG_ROLE_KICK),
                                 sg_name_role(second, SG_ROLE_DRIFT, SG_ROLE_KICK)};
    return roles[0] == roles[1] || roles[0] == SG_ROLE_NONE || roles[1] == SG_ROLE_NONE
               ? -1
               : roles[1] == SG_ROLE_DRIFT;
}

const char *sg_name_tail(const char *name) {
    const char *dot = strrchr(name, '.');
    return dot ? dot + 1 : name;
}

static bool is_spelled(const char *name, const char *spellings) {
    char plain[SG_LONGEST_WORD] = "";
    size_t length = 0;
    for (const char *at = sg_name_tail(name); *at && length + 1 < sizeof plain; at++) {
        if (*at != '_') {
            plain[length++] = (char)tolower((unsigned char)*at);
        }
    }
    return sg_word_in(plain, spellings);
}

bool sg_name_is_step(const char *name) {
    return is_spelled(name, "h dt mdt dtau deltat deltatau timestep stepsize \u0394t \u03b4t "
                            "\u0394\u03c4 \u03b4\u03c4");
}

bool sg_name_may_be_step(const char *name) {
    return sg_name_is_step(name) ||
           is_spelled(name, "eps epsilon tau step delta ds dz t time \u03b5 \u03f5 \u03c4");
}

bool sg_name_is_time(const char *name) {
    return name && sg_word_in(sg_name_tail(name), "t t0 t1 tn time tcur tcurr t_now now");
}

enum { LONGEST_LABEL = 64 };

const char *const sg_row_names[] = {"a",     "b",  "c",   "d",    "gradient",
                                    "gamma", "ab", "abc", "abcd", NULL};

/* In a sheet, a drift or a kick names no row, and a row's letter takes no other letter than an
 * index: "as" is a word there. */
static int find_row(const char *word) {
    const sg_row_role role = sg_word_role(word);
    if (role >= SG_ROLE_A && role <= SG_ROLE_D) {
        return strchr("ijk", word[1]) ? (int)role - SG_ROLE_A : -1;
    }
    return role == SG_ROLE_GRADIENT  ? SG_ROW_GRADIENT
           : role == SG_ROLE_WEIGHTS ? SG_ROW_WEIGHTS
           : role >= SG_ROLE_AB      ? SG_ROW_AB + (int)role - SG_ROLE_AB
                                     : -1;
}

/* False if the word names a second row. */
static bool read_word(sg_label *label, const char *start, size_t length) {
    char word[LONGEST_LABEL + 1];
    sg_copy_lower(word, sizeof word, start, length);
    const int row = find_row(word);
    const int kind = sg_word_index(sg_pair_kind_names, word, length);
    if (row >= 0) {
        const bool is_first = label->row < 0;
        label->row = row;
        label->is_g = strcmp(word, "g") == 0;
        return is_first;
    }
    if (kind >= 0) {
        label->pair = (sg_pair_kind)(kind + 1);
    } else if (sg_word_in(word, "associated assoc pair hat")) {
        label->pair = label->pair == SG_PAIR_NONE ? SG_PAIR_EMBEDDED : label->pair;
    } else if (sg_word_in(word, SG_IMAGINARY_WORDS)) {
        label->is_imaginary = true;
    } else if (!sg_word_in(word, SG_REAL_WORDS " i j k n part")) {
        label->has_other_words = true;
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
        while (sg_is_letter(at[length])) {
            length++;
        }
        const size_t digits = strspn(at, "0123456789");
        if (length > 0 && !read_word(label, at, length)) {
            return false;
        }
        if (digits > 0 && label->row >= 0 && label->index < 0 && at[-1] != ' ') {
            label->index = (int)FLINT_MIN(strtol(at, NULL, 10), SG_MAX_COEFFICIENTS + 1);
        } else if (digits > 0 || (length == 0 && !strchr(" _()[]{}:\\", *at))) {
            label->has_other_words = true;
        }
        at += FLINT_MAX(length + digits, 1);
    }
    return label->row >= 0;
}

bool sg_is_label(const char *text) {
    sg_label label;
    return sg_label_parse(&label, text) && !label.has_other_words;
}
