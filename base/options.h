/* Named options, read against tables. Unlike getopt, this keeps no global state, so a library can
 * use it. */
#ifndef SG_BASE_OPTIONS_H
#define SG_BASE_OPTIONS_H

#include "base/text.h"

#include <stdbool.h>

typedef struct {
    const char *name;  /* without dashes; NULL ends a list */
    char letter;       /* the short form, or 0 */
    const char *value; /* what --help calls the value; NULL for a flag */
    const char *help;
    const char *const *choices; /* the allowed values, NULL-terminated; or NULL */
    bool value_is_optional;
    bool is_repeatable;
} sg_option;

/* Counted across lists, which end with NULL. NULL past the last. */
const sg_option *sg_option_at(const sg_option *const *lists, int position);

/* Appends "one, two or three". */
void sg_format_choices(sg_text *text, const char *const *choices);

typedef struct {
    const sg_option *option;
    char *value; /* "" for a flag */
} sg_setting;

/* Begins as `{.lists = ...}`. Clear it whatever the outcome of filling it. */
typedef struct {
    const sg_option *const *lists;
    const char *example; /* shown if a required option is missing; may be NULL */
    sg_setting *items;
    int count;
    const char **operands;
    int operand_count;
    bool wants_help;
} sg_settings;

void sg_settings_clear(sg_settings *settings);

/* `value` is NULL for a flag. */
sg_status sg_settings_add(sg_settings *settings, const char *name, const char *value,
                          sg_error *error);

/* From the words of a command line, which must outlive the operands. */
sg_status sg_settings_parse(sg_settings *settings, int count, char *const *words, sg_error *error);

/* From options that stand in one string, with spaces between them and no quoting. */
sg_status sg_settings_split(sg_settings *settings, const char *text, sg_error *error);

/* NULL if the option was not given. */
const char *sg_setting_text(const sg_settings *settings, const char *name);
bool sg_setting_is_given(const sg_settings *settings, const char *name);
sg_status sg_setting_require(const sg_settings *settings, const char *name, sg_error *error);

/* The index among the option's choices, which parsing has checked; `fallback` if not given. */
int sg_setting_choice(const sg_settings *settings, const char *name, int fallback);

/* These leave *value as it is if the option was not given. */
sg_status sg_setting_long(long *value, const sg_settings *settings, const char *name, long least,
                          long most, sg_error *error);
sg_status sg_setting_int(int *value, const sg_settings *settings, const char *name, int least,
                         int most, sg_error *error);
sg_status sg_setting_positive(double *value, const sg_settings *settings, const char *name,
                              sg_error *error);

/* Sets is_member[n - 1] for each n of a list such as "4,6" or "5..12,15". False unless the text is
 * such a list, of numbers from 1 to `most`. */
bool sg_parse_set(bool *is_member, int most, const char *text);

#endif
