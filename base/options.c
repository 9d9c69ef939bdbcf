#include "base/options.h"

#include "base/memory.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const sg_option *sg_option_at(const sg_option *const *lists, int position) {
    for (; *lists != NULL; lists++) {
        for (const sg_option *option = *lists; option->name != NULL; option++) {
            if (position-- == 0) {
                return option;
            }
        }
    }
    return NULL;
}

static int find_choice(const sg_option *option, const char *value) {
    for (int i = 0; option->choices[i] != NULL; i++) {
        if (strcasecmp(option->choices[i], value) == 0) {
            return i;
        }
    }
    return -1;
}

void sg_format_choices(sg_text *text, const char *const *choices) {
    for (int i = 0; choices[i] != NULL; i++) {
        sg_text_add(text, i == 0 ? "" : choices[i + 1] == NULL ? " or " : ", ");
        sg_text_add(text, choices[i]);
    }
}

void sg_settings_clear(sg_settings *settings) {
    for (int i = 0; i < settings->count; i++) {
        sg_free(settings->items[i].value);
    }
    sg_free(settings->items);
    sg_free((void *)settings->operands);
    *settings = (sg_settings){0};
}

/* There are no abbreviations: one would stop working as soon as a release adds a similar name. */
static sg_status find_by_name(const sg_option **found, const sg_option *const *lists,
                              const char *typed, int length, sg_error *error) {
    char name[32];
    snprintf(name, sizeof name, "%.*s", length, typed);
    sg_error refusal;
    sg_error_set(&refusal, "unknown option --%s", name);
    int nearest = 3;
    for (int i = 0; (*found = sg_option_at(lists, i)) != NULL; i++) {
        const char *known = (*found)->name;
        if (strcmp(known, name) == 0) {
            return SG_OK;
        }
        const int distance =
            strncmp(known, name, strlen(name)) == 0 ? 1 : sg_edit_distance(name, known);
        if (distance < nearest) {
            nearest = distance;
            sg_error_set(&refusal, "unknown option --%s; did you mean --%s?", name, known);
        }
    }
    *error = refusal;
    return SG_INVALID;
}

static sg_status find_by_letter(const sg_option **found, const sg_option *const *lists,
                                const char *word, sg_error *error) {
    for (int i = 0; (*found = sg_option_at(lists, i)) != NULL; i++) {
        if ((*found)->letter == word[1]) {
            return SG_OK;
        }
    }
    return SG_FAIL(error, SG_INVALID, "unknown option %.60s", word);
}

static bool needs_value(const sg_option *option) {
    return option->value != NULL && !option->value_is_optional;
}

static sg_status add_setting(sg_settings *settings, const sg_option *option, const char *value,
                             sg_error *error) {
    if (value == NULL ? needs_value(option) : option->value == NULL) {
        return SG_FAIL(error, SG_INVALID, "--%s %s value", option->name,
                       value == NULL ? "needs a" : "takes no");
    }
    value = value != NULL ? value : "";
    if (option->choices != NULL && find_choice(option, value) < 0) {
        sg_text choices = {0};
        sg_format_choices(&choices, option->choices);
        sg_error_set(error, "--%s takes %s, not '%.60s'", option->name, choices.bytes, value);
        sg_text_clear(&choices);
        return SG_INVALID;
    }
    const char *earlier = sg_setting_text(settings, option->name);
    if (earlier != NULL && !option->is_repeatable) {
        return strcmp(earlier, value) == 0
                   ? SG_OK
                   : SG_FAIL(error, SG_INVALID, "--%s is given twice; keep one", option->name);
    }
    settings->items = SG_RESIZE(sg_setting, settings->items, settings->count + 1);
    settings->items[settings->count++] = (sg_setting){option, sg_strdup(value)};
    return SG_OK;
}

sg_status sg_settings_add(sg_settings *settings, const char *name, const char *value,
                          sg_error *error) {
    const sg_option *option = NULL;
    SG_TRY(find_by_name(&option, settings->lists, name, -1, error));
    return add_setting(settings, option, value, error);
}

/* Reads the option in words[*at], and moves on to the next word if that is its value. */
static sg_status read_option(sg_settings *settings, int *at, int count, char *const *words,
                             sg_error *error) {
    const char *word = words[*at];
    const sg_option *option = NULL;
    const char *value = NULL;
    if (word[1] == '-') {
        const int length = (int)strcspn(word + 2, "=");
        SG_TRY(find_by_name(&option, settings->lists, word + 2, length, error));
        value = word[2 + length] == '=' ? word + 3 + length : NULL;
    } else {
        SG_TRY(find_by_letter(&option, settings->lists, word, error));
        value = word[2] != '\0' ? word + 2 : NULL;
    }
    if (value == NULL && needs_value(option) && *at + 1 < count) {
        value = words[++*at];
    }
    return add_setting(settings, option, value, error);
}

sg_status sg_settings_parse(sg_settings *settings, int count, char *const *words, sg_error *error) {
    settings->operands = SG_NEW(const char *, count);
    bool takes_options = true;
    for (int at = 0; at < count && !settings->wants_help; at++) {
        const char *word = words[at];
        if (!takes_options || word[0] != '-' || word[1] == '\0') {
            settings->operands[settings->operand_count++] = word;
        } else if (strcmp(word, "--") == 0) {
            takes_options = false;
        } else if (strcmp(word, "--help") == 0 || word[1] == 'h') {
            settings->wants_help = true;
        } else {
            SG_TRY(read_option(settings, &at, count, words, error));
        }
    }
    return SG_OK;
}

sg_status sg_settings_split(sg_settings *settings, const char *text, sg_error *error) {
    char *copy = sg_strdup(text);
    char **words = SG_NEW(char *, strlen(text) / 2 + 1);
    int count = 0;
    char *rest = NULL;
    for (char *word = strtok_r(copy, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        words[count++] = word;
    }
    sg_status status = sg_settings_parse(settings, count, words, error);
    if (status == SG_OK && settings->operand_count > 0) {
        status = SG_FAIL(error, SG_INVALID, "'%.60s' is no option", settings->operands[0]);
    }
    settings->operand_count = 0;
    sg_free(words);
    sg_free(copy);
    return status;
}

static const sg_setting *find_setting(const sg_settings *settings, const char *name) {
    for (int i = 0; i < settings->count; i++) {
        if (strcmp(settings->items[i].option->name, name) == 0) {
            return &settings->items[i];
        }
    }
    return NULL;
}

const char *sg_setting_text(const sg_settings *settings, const char *name) {
    const sg_setting *setting = find_setting(settings, name);
    return setting != NULL ? setting->value : NULL;
}

bool sg_setting_is_given(const sg_settings *settings, const char *name) {
    return find_setting(settings, name) != NULL;
}

sg_status sg_setting_require(const sg_settings *settings, const char *name, sg_error *error) {
    if (sg_setting_is_given(settings, name)) {
        return SG_OK;
    }
    const char *example = settings->example != NULL ? settings->example : "";
    return SG_FAIL(error, SG_INVALID, "--%s is missing%s%.*s", name,
                   *example ? "; for example: " : "", (int)strcspn(example, "\n"), example);
}

int sg_setting_choice(const sg_settings *settings, const char *name, int fallback) {
    const sg_setting *setting = find_setting(settings, name);
    return setting != NULL ? find_choice(setting->option, setting->value) : fallback;
}

/* Counts may be written as 1e6. */
static bool parse_whole(long *value, const char *text) {
    char *end = NULL;
    errno = 0;
    *value = strtol(text, &end, 10);
    if (end != text && *end == '\0') {
        return errno == 0;
    }
    const double real = strtod(text, &end);
    if (end == text || *end != '\0' || strpbrk(text, "xX") != NULL || !(fabs(real) < 9e18)) {
        return false;
    }
    *value = (long)real;
    return real == floor(real);
}

sg_status sg_setting_long(long *value, const sg_settings *settings, const char *name, long least,
                          long most, sg_error *error) {
    const char *text = sg_setting_text(settings, name);
    if (text == NULL) {
        return SG_OK;
    }
    long parsed = 0;
    if (!parse_whole(&parsed, text) || parsed < least || parsed > most) {
        return SG_FAIL(error, SG_INVALID, "--%s takes a whole number from %ld to %ld, not '%.60s'",
                       name, least, most, text);
    }
    *value = parsed;
    return SG_OK;
}

sg_status sg_setting_int(int *value, const sg_settings *settings, const char *name, int least,
                         int most, sg_error *error) {
    long wide = *value;
    SG_TRY(sg_setting_long(&wide, settings, name, least, most, error));
    *value = (int)wide;
    return SG_OK;
}

sg_status sg_setting_positive(double *value, const sg_settings *settings, const char *name,
                              sg_error *error) {
    const char *text = sg_setting_text(settings, name);
    if (text == NULL) {
        return SG_OK;
    }
    char *end = NULL;
    const double parsed = strtod(text, &end);
    if (end == text || *end != '\0' || !isfinite(parsed) || parsed <= 0) {
        return SG_FAIL(error, SG_INVALID,
                       "--%s takes a positive number such as 0.5 or 1e-3, not '%.60s'", name, text);
    }
    *value = parsed;
    return SG_OK;
}

bool sg_parse_set(bool *is_member, int most, const char *text) {
    char *end = NULL;
    do {
        const long first = strtol(end != NULL ? end + 1 : text, &end, 10);
        const long last = strncmp(end, "..", 2) == 0 ? strtol(end + 2, &end, 10) : first;
        if (first < 1 || last < first || last > most || (*end != ',' && *end != '\0')) {
            return false;
        }
        for (long value = first; value <= last; value++) {
            is_member[value - 1] = true;
        }
    } while (*end == ',');
    return true;
}
