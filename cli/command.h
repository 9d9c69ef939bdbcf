/* A command is one table. Parsing, --help, the man page and bash completion all read it. */
#ifndef SG_CLI_COMMAND_H
#define SG_CLI_COMMAND_H

#include "base/error.h"

#include <stdbool.h>

typedef struct {
    const char *name;  /* without dashes; NULL ends a list */
    char letter;       /* the short form, or 0 */
    const char *value; /* what --help calls the value; NULL for a flag */
    const char *help;
    const char *const *choices; /* the allowed values, NULL-terminated; or NULL */
    bool value_is_optional;
    bool is_repeatable;
} cli_option;

typedef struct cli_arguments cli_arguments;

enum { CLI_MAX_OPTION_LISTS = 6, CLI_ANY_NUMBER = 1 << 16 };

typedef struct {
    const char *name;
    const char *usage;       /* after the name: "SCHEME --digits N [-o FILE]" */
    const char *summary;     /* one line */
    const char *description; /* paragraphs, wrapped when shown */
    const char *example;     /* whole command lines */
    const cli_option *options[CLI_MAX_OPTION_LISTS];
    int min_operands;
    int max_operands;
    /* On failure the caller prints the message, unless it is empty, and exits with the status. */
    sg_status (*run)(const cli_arguments *arguments, sg_error *error);
} cli_command;

/* cli/commands/NAME.c defines `const cli_command cli_NAME_command`. NULL-terminated. */
extern const cli_command *const cli_commands[];

#endif
