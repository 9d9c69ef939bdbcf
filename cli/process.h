/* What `splitgen` and a generated `solver` both do around a command. */
#ifndef SG_CLI_PROCESS_H
#define SG_CLI_PROCESS_H

#include "cli/command.h"

/* Parses argv[1...], runs the command and reports its failure. Returns the exit status. */
int cli_process_run(const cli_command *command, const char *program, int argc, char **argv);

/* Prints the error, unless it is empty, and turns a failed write to standard output into one. */
int cli_process_finish(sg_status status, const char *program, const sg_error *error);

#endif
