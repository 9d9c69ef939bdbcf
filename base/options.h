/* A command line, parsed against a command's table. */
#ifndef SG_BASE_OPTIONS_H
#define SG_BASE_OPTIONS_H

#include "base/text.h"
#include "cli/command.h"

#include <stdbool.h>

typedef struct {
    const cli_option *option;
    const char *value; /* "" for a flag */
} cli_setting;

struct cli_arguments {
    const cli_command *command;
    cli_setting *settings;
    int setting_count;
    const char **operands;
    int operand_count;
    bool wants_help;
    char *storage; /* the words of cli_arguments_split */
};

/* A command's options, counted across its lists; NULL past the last. */
const cli_option *cli_option_at(const cli_command *command, int position);

/* Appends "one, two or three". */
void cli_format_choices(sg_text *text, const char *const *choices);

/* argv[0] is the command's name. Clear the arguments whatever the outcome. */
sg_status cli_arguments_parse(cli_arguments *arguments, const cli_command *command, int argc,
                              char *const *argv, sg_error *error);

/* The same for options that stand in one string, with spaces between them and no quoting. */
sg_status cli_arguments_split(cli_arguments *arguments, const cli_command *command,
                              const char *options, sg_error *error);
void cli_arguments_clear(cli_arguments *arguments);

/* NULL if the option was not given. */
const char *cli_value(const cli_arguments *arguments, const char *name);
bool cli_has(const cli_arguments *arguments, const char *name);
sg_status cli_require(const cli_arguments *arguments, const char *name, sg_error *error);

/* The index among the option's choices, which parsing has checked; `fallback` if not given. */
int cli_choice(const cli_arguments *arguments, const char *name, int fallback);

/* These leave *value as it is if the option was not given. */
sg_status cli_long(long *value, const cli_arguments *arguments, const char *name, long least,
                   long most, sg_error *error);
sg_status cli_int(int *value, const cli_arguments *arguments, const char *name, int least, int most,
                  sg_error *error);
sg_status cli_positive(double *value, const cli_arguments *arguments, const char *name,
                       sg_error *error);

/* The --json flag, as a list for a command's table. */
extern const cli_option cli_json_options[];

#endif
