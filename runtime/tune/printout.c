/* Reads the numbers in a simulator's output. */
#include "runtime/tune/printout.h"

#include "base/memory.h"
#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char separators[] = " \t\r\n\f\v,;()[]{}";

enum { LONGEST_WORD = 400 };

static bool is_digit(char letter) {
    return isdigit((unsigned char)letter) != 0;
}

/* Fortran writes 1.0D-05, and 1.0-105 where the exponent has three digits. */
static void mend_exponent(char *word) {
    char *mark = word + strspn(word, "+-");
    const size_t mantissa = strspn(mark, "0123456789.");
    mark += mantissa;
    if (mantissa > 0 && *mark != '\0' && strchr("dDqQ", *mark) != NULL) {
        *mark = 'e';
    } else if (mantissa > 0 && (*mark == '+' || *mark == '-') && strchr(word, '.') != NULL &&
               strlen(mark) == 4 && strspn(mark + 1, "0123456789") == 3) {
        memmove(mark + 1, mark, 5);
        *mark = 'e';
    }
}

static bool is_imaginary_unit(const char *rest) {
    return strcmp(rest, "j") == 0 || strcmp(rest, "i") == 0 || strcmp(rest, "im") == 0;
}

/* Returns how many numbers the word is: 2 if complex, 0 if none. */
static int read_word(double *parts, const char *text, size_t length) {
    char word[LONGEST_WORD + 2];
    if (length > LONGEST_WORD) {
        return 0;
    }
    snprintf(word, sizeof word, "%.*s", (int)length, text);
    mend_exponent(word);
    char *end = NULL;
    parts[0] = strtod(word, &end);
    if (end == word || *end == '\0') {
        return end != word;
    }
    if (is_imaginary_unit(end)) {
        parts[1] = parts[0];
        parts[0] = 0;
        return 2;
    }
    const char *second = end;
    parts[1] = strtod(second, &end);
    return (*second == '+' || *second == '-') && is_imaginary_unit(end) ? 2 : 0;
}

/* 0,5 is one number or two. Where no number has a point, it is hardly two. */
static bool has_decimal_commas(const char *text) {
    bool has_comma = false;
    for (const char *at = text; *at != '\0'; at++) {
        if (*at == '#') {
            at += strcspn(at, "\n") - 1;
        } else if (*at == '.' && is_digit(at[1])) {
            return false;
        } else if (*at == ',' && at > text && is_digit(at[-1]) && is_digit(at[1])) {
            has_comma = true;
        }
    }
    return has_comma;
}

static sg_status refuse_word(const char *text, const char *word, size_t length, sg_error *error) {
    int line = 1;
    for (const char *at = text; at < word; at++) {
        line += *at == '\n';
    }
    char *copy = sg_format("%.*s", length < LONGEST_WORD ? (int)length : LONGEST_WORD, word);
    char *shown = sg_plain_text(copy, 40);
    sg_error_set(error, "printed '%s' in line %d, which is no number; %s", shown, line,
                 strcmp(copy, "...") == 0
                     ? "print every entry of the array"
                     : "write other text to standard error, or after a # on its line");
    sg_free(shown);
    sg_free(copy);
    return SG_INVALID;
}

sg_status sg_printout_read(sg_printout *printout, const sg_text *text, long most, sg_error *error) {
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    *printout = (sg_printout){0};
    const char *start = sg_text_string(text);
    if (strlen(start) != text->length) {
        return SG_FAIL(error, SG_INVALID, "printed binary data or UTF-16; print numbers as ASCII");
    }
    start += strncmp(start, byte_order_mark, 3) == 0 ? 3 : 0;
    if (has_decimal_commas(start)) {
        return SG_FAIL(error, SG_INVALID,
                       "printed decimal commas; print points, as under LC_ALL=C");
    }
    long capacity = 0;
    for (const char *at = start + strspn(start, separators); *at != '\0' && printout->count < most;
         at += strspn(at, separators)) {
        const size_t length = strcspn(at, *at == '#' ? "\r\n" : separators);
        if (printout->count + 2 > capacity) {
            capacity = 2 * capacity + 64;
            printout->values = SG_RESIZE(double, printout->values, capacity);
        }
        const int found =
            *at == '#' ? 0 : read_word(printout->values + printout->count, at, length);
        if (found == 0 && *at != '#') {
            return refuse_word(start, at, length, error);
        }
        printout->count += found;
        at += length;
    }
    return printout->count > 0 ? SG_OK
                               : SG_FAIL(error, SG_INVALID,
                                         "printed nothing; it is to write the numbers that should "
                                         "be accurate to standard output");
}
