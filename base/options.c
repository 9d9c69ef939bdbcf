#include "base/options.h"

#include "base/memory.h"

#include <errno.h>
#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const cli_option cli_json_options[] = {{.name = "json", .help = "print one JSON object"}, {0}};

enum { MAX_OPTIONS = 64, OPERAND = 1, FIRST_LONG_CODE = 256 };

/* A command's options in the form that getopt_long takes. */
typedef struct {
    const cli_option *options[MAX_OPTIONS];
    int count;
    struct option long_forms[MAX_OPTIONS + 2];
    char letters[2 * MAX_OPTIONS + 4];
} option_index;

static void index_options(option_index *index, const cli_command *command) {
    /* '-' keeps operands in place; ':' tells a missing value from an unknown option. */
    *index = (option_index){.letters = "-:h"};
    char *letter = index->letters + strlen(index->letters);
    for (const cli_option *option; (option = cli_option_at(command, index->count)) != NULL;) {
        const int takes = option->value == NULL       ? no_argument
                          : option->value_is_optional ? optional_argument
                                                      : required_argument;
        index->long_forms[index->count] =
            (struct option){option->name, takes, NULL, FIRST_LONG_CODE + index->count};
        index->options[index->count++] = option;
        if (option->letter != 0) {
            *letter++ = option->letter;
            if (takes == required_argument) {
                *letter++ = ':';
            }
        }
    }
    index->long_forms[index->count] = (struct option){"help", no_argument, NULL, 'h'};
}

const cli_option *cli_option_at(const cli_command *command, int position) {
    for (int list = 0; list < CLI_MAX_OPTION_LISTS; list++) {
        const cli_option *option = command->options[list];
        for (; option != NULL && option->name != NULL; option++) {
            if (position-- == 0) {
                return option;
            }
        }
    }
    return NULL;
}

static const cli_option *option_of_code(const option_index *index, int code) {
    for (int i = 0; i < index->count; i++) {
        if (code == FIRST_LONG_CODE + i || (code != 0 && code == index->options[i]->letter)) {
            return index->options[i];
        }
    }
    return NULL;
}

static sg_status refuse_unknown(const option_index *index, const char *typed, sg_error *error) {
    char name[32];
    typed += strspn(typed, "-");
    snprintf(name, sizeof name, "%.*s", (int)strcspn(typed, "="), typed);
    sg_error_set(error, "unknown option --%s", name);
    int nearest = 3;
    for (int i = 0; i < index->count; i++) {
        const char *known = index->options[i]->name;
        const int distance =
            strncmp(known, name, strlen(name)) == 0 ? 1 : sg_edit_distance(name, known);
        if (distance < nearest) {
            nearest = distance;
            sg_error_set(error, "unknown option --%s; did you mean --%s?", name, known);
        }
    }
    return SG_INVALID;
}

static int find_choice(const cli_option *option, const char *value) {
    for (int i = 0; option->choices[i] != NULL; i++) {
        if (strcasecmp(option->choices[i], value) == 0) {
            return i;
        }
    }
    return -1;
}

void cli_format_choices(sg_text *text, const char *const *choices) {
    for (int i = 0; choices[i] != NULL; i++) {
        sg_text_add(text, i == 0 ? "" : choices[i + 1] == NULL ? " or " : ", ");
        sg_text_add(text, choices[i]);
    }
}

static sg_status add_setting(cli_arguments *arguments, const cli_option *option, const char *value,
                             sg_error *error) {
    if (option->choices != NULL && find_choice(option, value) < 0) {
        sg_text choices = {0};
        cli_format_choices(&choices, option->choices);
        sg_error_set(error, "--%s takes %s, not '%.60s'", option->name, choices.bytes, value);
        sg_text_clear(&choices);
        return SG_INVALID;
    }
    const char *earlier = cli_value(arguments, option->name);
    if (earlier != NULL && !option->is_repeatable) {
        return strcmp(earlier, value) == 0
                   ? SG_OK
                   : SG_FAIL(error, SG_INVALID, "--%s is given twice; keep one", option->name);
    }
    arguments->settings = SG_RESIZE(cli_setting, arguments->settings, arguments->setting_count + 1);
    arguments->settings[arguments->setting_count++] = (cli_setting){option, value};
    return SG_OK;
}

static sg_status take_option(cli_arguments *arguments, const option_index *index, int code,
                             const char *typed, sg_error *error) {
    const bool is_long = strncmp(typed, "--", 2) == 0;
    const cli_option *option = option_of_code(index, code == '?' || code == ':' ? optopt : code);
    if (option == NULL) {
        return is_long ? refuse_unknown(index, typed, error)
                       : SG_FAIL(error, SG_INVALID, "unknown option %.60s", typed);
    }
    /* An abbreviation would stop working as soon as a later release adds a similar name. */
    if (is_long && strcspn(typed + 2, "=") != strlen(option->name)) {
        return refuse_unknown(index, typed, error);
    }
    if (code == '?' || code == ':') {
        return SG_FAIL(error, SG_INVALID, "--%s %s value", option->name,
                       code == ':' ? "needs a" : "takes no");
    }
    return add_setting(arguments, option, optarg != NULL ? optarg : "", error);
}

/* After a space, an optional value is taken for an operand. */
static sg_status check_optional_values(const cli_arguments *arguments, sg_error *error) {
    const char *surplus = arguments->operands[arguments->command->max_operands];
    for (int i = 0; i < arguments->setting_count; i++) {
        const cli_option *option = arguments->settings[i].option;
        if (option->value_is_optional && arguments->settings[i].value[0] == '\0') {
            return SG_FAIL(error, SG_INVALID,
                           "unexpected argument '%.200s'; if it is the value of --%s, write "
                           "--%s=%.200s",
                           surplus, option->name, option->name, surplus);
        }
    }
    return SG_OK;
}

static sg_status check_operands(const cli_arguments *arguments, sg_error *error) {
    const cli_command *command = arguments->command;
    if (arguments->operand_count > command->max_operands) {
        SG_TRY(check_optional_values(arguments, error));
        return SG_FAIL(error, SG_INVALID, "unexpected argument '%.200s'; usage: splitgen %s %s",
                       arguments->operands[command->max_operands], command->name, command->usage);
    }
    if (arguments->operand_count < command->min_operands) {
        return SG_FAIL(error, SG_INVALID, "an argument is missing; usage: splitgen %s %s",
                       command->name, command->usage);
    }
    return SG_OK;
}

sg_status cli_arguments_parse(cli_arguments *arguments, const cli_command *command, int argc,
                              char *const *argv, sg_error *error) {
    *arguments = (cli_arguments){.command = command, .operands = SG_NEW(const char *, argc)};
    option_index index;
    index_options(&index, command);
    optind = 0; /* restarts getopt */
    for (;;) {
        const int position = optind > 0 ? optind : 1;
        const int code = getopt_long(argc, argv, index.letters, index.long_forms, NULL);
        if (code == -1) {
            break;
        }
        if (code == 'h') {
            arguments->wants_help = true;
            return SG_OK;
        }
        if (code == OPERAND) {
            arguments->operands[arguments->operand_count++] = optarg;
        } else {
            SG_TRY(take_option(arguments, &index, code, argv[position], error));
        }
    }
    while (optind < argc) {
        arguments->operands[arguments->operand_count++] = argv[optind++];
    }
    return check_operands(arguments, error);
}

sg_status cli_arguments_split(cli_arguments *arguments, const cli_command *command,
                              const char *options, sg_error *error) {
    char *storage = sg_format("%s %s", command->name, options);
    char **words = SG_NEW(char *, strlen(storage) / 2 + 2);
    int count = 0;
    char *rest = NULL;
    for (char *word = strtok_r(storage, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        words[count++] = word;
    }
    const sg_status status = cli_arguments_parse(arguments, command, count, words, error);
    arguments->storage = storage;
    sg_free(words);
    return status;
}

void cli_arguments_clear(cli_arguments *arguments) {
    sg_free(arguments->storage);
    sg_free(arguments->settings);
    sg_free((void *)arguments->operands);
    *arguments = (cli_arguments){0};
}

static const cli_setting *find_setting(const cli_arguments *arguments, const char *name) {
    for (int i = 0; i < arguments->setting_count; i++) {
        if (strcmp(arguments->settings[i].option->name, name) == 0) {
            return &arguments->settings[i];
        }
    }
    return NULL;
}

const char *cli_value(const cli_arguments *arguments, const char *name) {
    const cli_setting *setting = find_setting(arguments, name);
    return setting != NULL ? setting->value : NULL;
}

bool cli_has(const cli_arguments *arguments, const char *name) {
    return find_setting(arguments, name) != NULL;
}

sg_status cli_require(const cli_arguments *arguments, const char *name, sg_error *error) {
    if (cli_has(arguments, name)) {
        return SG_OK;
    }
    const char *example = arguments->command->example;
    return SG_FAIL(error, SG_INVALID, "--%s is missing; for example: %.*s", name,
                   (int)strcspn(example, "\n"), example);
}

int cli_choice(const cli_arguments *arguments, const char *name, int fallback) {
    const cli_setting *setting = find_setting(arguments, name);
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

sg_status cli_long(long *value, const cli_arguments *arguments, const char *name, long least,
                   long most, sg_error *error) {
    const char *text = cli_value(arguments, name);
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

sg_status cli_int(int *value, const cli_arguments *arguments, const char *name, int least, int most,
                  sg_error *error) {
    long wide = *value;
    SG_TRY(cli_long(&wide, arguments, name, least, most, error));
    *value = (int)wide;
    return SG_OK;
}

sg_status cli_positive(double *value, const cli_arguments *arguments, const char *name,
                       sg_error *error) {
    const char *text = cli_value(arguments, name);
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
