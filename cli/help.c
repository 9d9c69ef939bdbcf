#include "cli/help.h"

#include "base/options.h"

#include <stdio.h>
#include <string.h>

enum { WIDTH = 80, HELP_COLUMN = 24 };

/* Continues the current line, on which `column` characters stand. */
static void print_wrapped(const char *text, int column, int indent) {
    bool is_line_start = true;
    while (*text != '\0') {
        const int length = (int)strcspn(text, " \n");
        if (!is_line_start && column + 1 + length > WIDTH) {
            column = printf("\n%*s", indent, "") - 1;
            is_line_start = true;
        }
        column += printf("%s%.*s", is_line_start ? "" : " ", length, text);
        is_line_start = false;
        text += length;
        if (*text == '\n') {
            column = printf("\n%*s", indent, "") - 1;
            is_line_start = true;
        }
        text += *text != '\0';
    }
    putchar('\n');
}

static void print_option(const sg_option *option) {
    int column = option->letter != 0 ? printf("  -%c, ", option->letter) : printf("  ");
    column += printf("--%s", option->name);
    if (option->value != NULL) {
        column += printf(option->value_is_optional ? "[=%s]" : " %s", option->value);
    }
    if (column >= HELP_COLUMN - 1) {
        column = printf("\n") - 1;
    }
    printf("%*s", HELP_COLUMN - column, "");

    sg_text help = {0};
    sg_text_add(&help, option->help);
    if (option->choices != NULL) {
        sg_text_add(&help, ": ");
        sg_format_choices(&help, option->choices);
    }
    print_wrapped(sg_text_string(&help), HELP_COLUMN, HELP_COLUMN);
    sg_text_clear(&help);
}

void cli_help_command(const cli_command *command, const char *program) {
    print_wrapped(command->usage, printf("Usage: %s ", program), 8);
    putchar('\n');
    print_wrapped(command->description, 0, 0);
    if (command->min_operands > 0 && strstr(command->usage, "SCHEME") != NULL) {
        putchar('\n');
        print_wrapped("SCHEME is a file, - for standard input, a name from `splitgen catalog`, a "
                      "campaign's folder DIR for its best scheme, or DIR:N for its N-th best.",
                      0, 0);
    }
    puts("\nOptions:");
    for (int i = 0; sg_option_at(command->options, i) != NULL; i++) {
        print_option(sg_option_at(command->options, i));
    }
    print_option(&(sg_option){.name = "help", .letter = 'h', .help = "show this text"});
    fputs("\nExample:\n  ", stdout);
    for (const char *letter = command->example; *letter != '\0'; letter++) {
        printf(*letter == '\n' ? "%c  " : "%c", *letter);
    }
    putchar('\n');
}

void cli_help_overview(void) {
    puts("Usage: splitgen COMMAND [ARGUMENTS]\n\n"
         "Designs, checks, proves and exports operator splitting methods.\n\nCommands:");
    for (const cli_command *const *command = cli_commands; *command != NULL; command++) {
        const int column = printf("  %-12s", (*command)->name);
        print_wrapped((*command)->summary, column, column);
    }
    puts("\n`splitgen COMMAND --help` explains one; `splitgen --version` names the release.\n"
         "Exit status: 0 done, 1 the answer is no, 2 bad usage or input, 3 the environment\n"
         "failed.\n\nExample:\n  splitgen search -p 6 -s 11 --ansatz symmetric");
}
