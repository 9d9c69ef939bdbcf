/* The man page and bash completion, from the command tables. Each function appends the part of
 * one command; the rest is in templates/manual/. */
#ifndef SG_CLI_MANUAL_MANUAL_H
#define SG_CLI_MANUAL_MANUAL_H

#include "cli/command.h"

void manual_format_man(sg_text *text, const cli_command *command);
void manual_format_completion(sg_text *text, const cli_command *command);

#endif
