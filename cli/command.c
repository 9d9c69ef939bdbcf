#include "cli/command.h"

const sg_option cli_json_options[] = {{.name = "json", .help = "print one JSON object"}, {0}};

static sg_status refuse_surplus(const sg_settings *settings, const cli_command *command,
                                sg_error *error) {
    const char *surplus = settings->operands[command->max_operands];
    /* After a space, an optional value is taken for an operand. */
    for (int i = 0; i < settings->count; i++) {
        const sg_option *option = settings->items[i].option;
        if (option->value_is_optional && settings->items[i].value[0] == '\0') {
            return SG_FAIL(error, SG_INVALID,
                           "unexpected argument '%.200s'; if it is the value of --%s, write "
                           "--%s=%.200s",
                           surplus, option->name, option->name, surplus);
        }
    }
    return SG_FAIL(error, SG_INVALID, "unexpected argument '%.200s'; usage: splitgen %s %s",
                   surplus, command->name, command->usage);
}

sg_status cli_command_parse(sg_settings *settings, const cli_command *command, int argc,
                            char *const *argv, sg_error *error) {
    *settings = (sg_settings){.lists = command->options, .example = command->example};
    SG_TRY(sg_settings_parse(settings, argc - 1, argv + 1, error));
    if (settings->wants_help) {
        return SG_OK;
    }
    if (settings->operand_count > command->max_operands) {
        return refuse_surplus(settings, command, error);
    }
    if (settings->operand_count < command->min_operands) {
        return SG_FAIL(error, SG_INVALID, "an argument is missing; usage: splitgen %s %s",
                       command->name, command->usage);
    }
    return SG_OK;
}
