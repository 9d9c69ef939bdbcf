/* A command is one table. Parsing, --help, the man page and bash completion all read it. */
#ifndef SG_CLI_COMMAND_H
#define SG_CLI_COMMAND_H

#include "base/options.h"

enum { CLI_MAX_OPTION_LISTS = 12, CLI_ANY_NUMBER = 1 << 16 };

typedef struct {
    const char *name;
    const char *usage;       /* after the name: "SCHEME --digits N [-o FILE]" */
    const char *summary;     /* one line */
    const char *description; /* paragraphs, wrapped when shown */
    const char *example;     /* whole command lines */
    const sg_option *options[CLI_MAX_OPTION_LISTS + 1]; /* NULL-terminated */
    int min_operands;
    int max_operands;
    /* On failure the caller prints the message, unless it is empty, and exits with the status. */
    sg_status (*run)(const sg_settings *settings, sg_error *error);
} cli_command;

/* cli/commands/NAME.c defines `const cli_command cli_NAME_command`. NULL-terminated. */
extern const cli_command *const cli_commands[];

/* argv[0] is the command's name. Clear the settings whatever the outcome. */
sg_status cli_command_parse(sg_settings *settings, const cli_command *command, int argc,
                            char *const *argv, sg_error *error);

/* The --json flag, as a list for a command's table. */
extern const sg_option cli_json_options[];

#endif
