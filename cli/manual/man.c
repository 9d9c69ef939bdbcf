#include "cli/manual/manual.h"

#include <string.h>

/* Text as roff: no line of it is a request, and options can be copied from the page. */
static void add_escaped(sg_text *text, const char *plain) {
    static const char special[] = "\\-'`";
    static const char *const escapes[] = {"\\e", "\\-", "\\(aq", "\\(ga"};
    for (const char *letter = plain; *letter != '\0'; letter++) {
        const char *found = strchr(special, *letter);
        if (*letter == '.' && (letter == plain || letter[-1] == '\n')) {
            sg_text_add(text, "\\&");
        }
        if (found != NULL) {
            sg_text_add(text, escapes[found - special]);
        } else {
            sg_text_append(text, letter, 1);
        }
    }
}

static void add_option(sg_text *text, const sg_option *option) {
    sg_text_add(text, ".TP\n\\fB");
    if (option->letter != 0) {
        sg_text_printf(text, "\\-%c\\fR, \\fB", option->letter);
    }
    sg_text_add(text, "\\-\\-");
    add_escaped(text, option->name);
    if (option->value != NULL) {
        sg_text_add(text, option->value_is_optional ? "\\fR[=\\fI" : " \\fI");
        add_escaped(text, option->value);
    }
    sg_text_add(text, option->value_is_optional ? "\\fR]\n" : "\\fR\n");
    add_escaped(text, option->help);
    if (option->choices != NULL) {
        sg_text choices = {0};
        sg_format_choices(&choices, option->choices);
        sg_text_add(text, ": ");
        add_escaped(text, sg_text_string(&choices));
        sg_text_clear(&choices);
    }
    sg_text_add(text, "\n");
}

void manual_format_man(sg_text *text, const cli_command *command) {
    sg_text_printf(text, ".SS %s\n\\fBsplitgen %s\\fR ", command->name, command->name);
    add_escaped(text, command->usage);
    sg_text_add(text, "\n.PP\n");
    add_escaped(text, command->description);
    sg_text_add(text, "\n");
    for (int i = 0; sg_option_at(command->options, i) != NULL; i++) {
        add_option(text, sg_option_at(command->options, i));
    }
    sg_text_add(text, ".PP\nExample:\n.RS 4\n.EX\n");
    add_escaped(text, command->example);
    sg_text_add(text, "\n.EE\n.RE\n");
}
