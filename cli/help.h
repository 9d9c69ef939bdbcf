#ifndef SG_CLI_HELP_H
#define SG_CLI_HELP_H

#include "cli/command.h"

/* `program` is what the user types before the arguments: "splitgen search". */
void cli_help_command(const cli_command *command, const char *program);

/* The list of commands. */
void cli_help_overview(void);

#endif
