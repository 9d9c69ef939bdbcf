#include "cli/manual/manual.h"

#include <string.h>

static void add_values(sg_text *text, const sg_option *option) {
    sg_text_printf(text, "        values[--%s]='", option->name);
    for (const char *const *choice = option->choices; choice != NULL && *choice != NULL; choice++) {
        sg_text_printf(text, choice == option->choices ? "%s" : " %s", *choice);
    }
    sg_text_add(text, "'\n");
    if (option->letter != 0) {
        sg_text_printf(text, "        values[-%c]=${values[--%s]}\n", option->letter, option->name);
    }
}

void manual_format_completion(sg_text *text, const cli_command *command) {
    sg_text_printf(text, "    %s)\n        options='--help", command->name);
    for (int i = 0; sg_option_at(command->options, i) != NULL; i++) {
        sg_text_printf(text, " --%s", sg_option_at(command->options, i)->name);
    }
    sg_text_add(text, "'\n");
    for (int i = 0; sg_option_at(command->options, i) != NULL; i++) {
        const sg_option *option = sg_option_at(command->options, i);
        if (option->value != NULL && !option->value_is_optional) {
            add_values(text, option);
        }
    }
    if (strstr(command->usage, "SCHEME") != NULL && command->max_operands > 0) {
        sg_text_add(text, "        operands=$catalog\n");
    }
    sg_text_add(text, "        ;;\n");
}
