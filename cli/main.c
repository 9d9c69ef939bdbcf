#include "base/text.h"
#include "cli/help.h"
#include "cli/process.h"

#include <stdio.h>
#include <string.h>

static int run_command(int argc, char **argv) {
    sg_error error;
    sg_error_set(&error, "unknown command '%.60s'; `splitgen --help` lists them", argv[0]);
    for (const cli_command *const *command = cli_commands; *command != NULL; command++) {
        const char *name = (*command)->name;
        if (strcmp(name, argv[0]) == 0) {
            char program[64];
            snprintf(program, sizeof program, "splitgen %s", name);
            return cli_process_run(*command, program, argc, argv);
        }
        if (sg_edit_distance(argv[0], name) <= 2) {
            sg_error_set(&error, "unknown command '%.60s'; did you mean '%s'?", argv[0], name);
        }
    }
    return cli_process_finish(SG_INVALID, "splitgen", &error);
}

int main(int argc, char **argv) {
    sg_error error = {{0}};
    if (argc < 2) {
        sg_error_set(&error, "a command is missing; `splitgen --help` lists them");
        return cli_process_finish(SG_INVALID, "splitgen", &error);
    }
    if (strcmp(argv[1], "help") == 0 && argc > 2) {
        return run_command(2, (char *[]){argv[2], "--help", NULL});
    }
    if (strcmp(argv[1], "--version") == 0) {
        puts("splitgen " SG_VERSION);
    } else if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0 ||
               strcmp(argv[1], "help") == 0) {
        cli_help_overview();
    } else {
        return run_command(argc - 1, argv + 1);
    }
    return cli_process_finish(SG_OK, "splitgen", &error);
}
