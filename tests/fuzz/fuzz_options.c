/* Any command line is refused with a message, or read into values that survive being written as a
 * campaign stores them and read again. The first byte picks the command; line ends part the words.
 */
#include "base/memory.h"
#include "cli/command.h"
#include "jobs/options/search.h"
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

static bool takes(const sg_settings *settings, const sg_option *list) {
    const sg_option *const *known = settings->lists;
    while (*known != NULL && *known != list) {
        known++;
    }
    return *known != NULL;
}

static void read_wish(const sg_settings *settings, const sg_problem *problem, sg_error *error) {
    sg_criteria criteria;
    if (!is_accepted(
            sg_criteria_read(&criteria, settings, problem->operators, &problem->structure, error),
            error) ||
        !is_accepted(sg_criteria_check(&criteria, problem, error), error)) {
        return;
    }
    sg_text first = {0};
    sg_text second = {0};
    sg_criteria_format(&first, &criteria);
    require(sg_criteria_parse(&criteria, first.bytes, problem, error) == SG_OK);
    sg_criteria_format(&second, &criteria);
    require(strcmp(first.bytes, second.bytes) == 0);
    sg_text_clear(&first);
    sg_name_problem(&first, problem, &criteria);
    require(strchr(first.bytes, '/') == NULL);
    sg_text_clear(&first);
    sg_text_clear(&second);
}

static void read_problem(const sg_settings *settings, sg_error *error) {
    sg_search_request request;
    is_accepted(sg_search_read(&request, settings, error), error);
    sg_problem_clear(&request.problem);
    sg_system system;
    if (request.orders.count == 0 || request.orders.values[0] > MOST_DERIVED_ORDER ||
        !is_accepted(sg_system_read(&system, settings, error), error)) {
        return;
    }
    sg_text first = {0};
    sg_text second = {0};
    sg_system again;
    sg_problem_format(&first, &system.problem);
    require(sg_system_parse(&again, first.bytes, error) == SG_OK);
    sg_problem_format(&second, &again.problem);
    require(strcmp(first.bytes, second.bytes) == 0);
    if (takes(settings, sg_restriction_options)) {
        read_wish(settings, &system.problem, error);
    }
    sg_system_clear(&again);
    sg_system_clear(&system);
    sg_text_clear(&first);
    sg_text_clear(&second);
}

static void read_values(const sg_settings *settings, sg_error *error) {
    sg_effort effort;
    if (takes(settings, sg_effort_options) &&
        is_accepted(sg_effort_read(&effort, settings, error), error)) {
        require(effort.shard >= 1 && effort.shard <= effort.shards && effort.seconds >= 0);
        sg_free(sg_name_directory("name", &effort));
    }
    if (takes(settings, sg_problem_options)) {
        read_problem(settings, error);
    } else if (takes(settings, sg_restriction_options)) {
        read_wish(settings, &(sg_problem){.order = 3, .stages = 4, .operators = 3}, error);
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
    sg_settings settings;
    const cli_command *command = cli_commands[data[0] % commands];
    if (is_accepted(cli_command_parse(&settings, command, count, words, &error), &error)) {
        read_values(&settings, &error);
    }
    sg_settings_clear(&settings);
    sg_free(text);
    return 0;
}
