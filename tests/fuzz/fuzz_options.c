/* Any command line is refused with a message, or read into values that survive being written as a
 * campaign stores them and read again. The first byte picks the command; line ends part the words.
 */
#include "base/memory.h"
#include "jobs/options/problem.h"
#include "jobs/options/ranges.h"
#include "jobs/search/naming.h"

#include <stdlib.h>
#include <string.h>

/* Deriving a higher order takes long, and reads no further text. */
enum { MOST_WORDS = 64, MOST_DERIVED_ORDER = 4 };

static void require(bool holds) {
    if (!holds) {
        abort();
    }
}

static bool is_accepted(sg_status status, sg_error *error) {
    require(status == SG_OK || (status == SG_INVALID && error->message[0] != '\0'));
    error->message[0] = '\0';
    return status == SG_OK;
}

static bool takes(const cli_command *command, const cli_option *list) {
    for (int i = 0; i < CLI_MAX_OPTION_LISTS; i++) {
        if (command->options[i] == list) {
            return true;
        }
    }
    return false;
}

static void read_wish(const cli_arguments *arguments, const sg_problem *problem, sg_error *error) {
    cli_wish wish;
    if (!is_accepted(cli_wish_read(&wish, arguments, problem, error), error)) {
        return;
    }
    sg_text first = {0};
    sg_text second = {0};
    cli_wish_format(&first, &wish);
    require(cli_wish_parse(&wish, first.bytes, problem, error) == SG_OK);
    cli_wish_format(&second, &wish);
    require(strcmp(first.bytes, second.bytes) == 0);
    sg_text_clear(&first);
    cli_name_problem(&first, problem, &wish);
    require(strchr(first.bytes, '/') == NULL);
    sg_text_clear(&first);
    sg_text_clear(&second);
}

static void read_problem(const cli_arguments *arguments, sg_error *error) {
    cli_range range = {0};
    is_accepted(cli_range_read(&range, arguments, "stages", SG_MAX_STAGES, error), error);
    sg_system system;
    if ((is_accepted(cli_range_read(&range, arguments, "order", SG_MAX_ORDER, error), error) &&
         range.values[0] > MOST_DERIVED_ORDER) ||
        !is_accepted(cli_system_read(&system, arguments, error), error)) {
        return;
    }
    sg_text first = {0};
    sg_text second = {0};
    sg_system again;
    sg_problem_format(&first, &system.problem);
    require(cli_system_parse(&again, first.bytes, error) == SG_OK);
    sg_problem_format(&second, &again.problem);
    require(strcmp(first.bytes, second.bytes) == 0);
    if (takes(arguments->command, cli_restriction_options)) {
        read_wish(arguments, &system.problem, error);
    }
    sg_system_clear(&again);
    sg_system_clear(&system);
    sg_text_clear(&first);
    sg_text_clear(&second);
}

static void read_values(const cli_arguments *arguments, sg_error *error) {
    cli_effort effort;
    if (takes(arguments->command, cli_effort_options) &&
        is_accepted(cli_effort_read(&effort, arguments, error), error)) {
        require(effort.shard >= 1 && effort.shard <= effort.shards && effort.seconds >= 0);
        sg_free(cli_directory("name", &effort));
    }
    if (takes(arguments->command, cli_problem_options)) {
        read_problem(arguments, error);
    } else if (takes(arguments->command, cli_restriction_options)) {
        read_wish(arguments, &(sg_problem){.order = 3, .stages = 4, .operators = 3}, error);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    int commands = 0;
    while (cli_commands[commands] != NULL) {
        commands++;
    }
    if (size == 0 || commands == 0) {
        return 0;
    }
    char *text = SG_NEW(char, size + 1);
    memcpy(text, data, size);
    char *words[MOST_WORDS + 1] = {0};
    int count = 0;
    for (char *rest = text; rest != NULL && count < MOST_WORDS;) {
        words[count++] = strsep(&rest, "\n");
    }
    sg_error error = {{0}};
    cli_arguments arguments;
    const cli_command *command = cli_commands[data[0] % commands];
    if (is_accepted(cli_arguments_parse(&arguments, command, count, words, &error), &error)) {
        read_values(&arguments, &error);
    }
    cli_arguments_clear(&arguments);
    sg_free(text);
    return 0;
}
