#include "jobs/options/problem.h"

#include "algebra/derive.h"
#include "base/memory.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const outer_names[] = {"A", "B", NULL};

const cli_option cli_problem_options[] = {
    {.name = "order",
     .letter = 'p',
     .value = "P",
     .help = "the order: up to 12 for two operators, 8 for three, 6 for four"},
    {.name = "stages",
     .letter = 's',
     .value = "S",
     .help = "the length of each coefficient row, structural zeros included; up to 128"},
    {.name = "operators", .value = "K", .help = "2 (default), 3 or 4"},
    {.name = "ansatz",
     .value = "NAME",
     .help = "the structure of the scheme, general by default",
     .choices = sg_ansatz_names},
    {.name = "outer",
     .value = "X",
     .help = "the operator that opens and closes a symmetric scheme, A by default",
     .choices = outer_names},
    {.name = "complex", .help = "complex coefficients"},
    {.name = "fix",
     .value = "LIST",
     .help = "coefficients chosen in advance, exact, as in a1=1/2,b3=0; may be repeated",
     .is_repeatable = true},
    {0}};

static sg_status parse_fix(sg_problem *problem, const char *item, sg_error *error) {
    item += strspn(item, " ");
    const int row = tolower((unsigned char)item[0]) - 'a';
    const size_t digits = row >= 0 ? strspn(item + 1, "0123456789") : 0;
    const char *equals = digits > 0 ? item + 1 + digits + strspn(item + 1 + digits, " ") : "";
    if (*equals != '=') {
        return SG_FAIL(error, SG_INVALID, "--fix takes a list such as a1=1/2,b3=0, not '%.60s'",
                       item);
    }
    const long stage = strtol(item + 1, NULL, 10);
    if (row >= problem->operators || stage < 1 || stage > problem->stages) {
        return SG_FAIL(error, SG_INVALID, "--fix %.60s names no coefficient; there are a1 to %c%d",
                       item, 'a' + problem->operators - 1, problem->stages);
    }
    sg_number value;
    sg_number_init(&value);
    sg_status status = sg_number_parse(&value, equals + 1 + strspn(equals + 1, " "), error);
    if (status == SG_OK && !(hypot(sg_number_re(&value), sg_number_im(&value)) <= 1e6)) {
        status = SG_FAIL(error, SG_INVALID, "a fixed value is at most 1e6 in size");
    }
    if (status == SG_OK) {
        sg_problem_add_fix(problem, (int)(stage - 1) * problem->operators + row, &value);
    } else {
        sg_error_prefix(error, "--fix %.60s", item);
    }
    sg_number_clear(&value);
    return status;
}

static sg_status read_fixes(sg_problem *problem, const cli_arguments *arguments, sg_error *error) {
    sg_status status = SG_OK;
    for (int i = 0; i < arguments->setting_count; i++) {
        if (strcmp(arguments->settings[i].option->name, "fix") == 0) {
            char *list = sg_strdup(arguments->settings[i].value);
            for (char *rest = list; rest != NULL && status == SG_OK;) {
                status = parse_fix(problem, strsep(&rest, ","), error);
            }
            sg_free(list);
        }
    }
    return status;
}

sg_status cli_system_read_case(sg_system *system, const cli_arguments *arguments, int order,
                               int stages, sg_error *error) {
    sg_problem problem = {.order = order,
                          .stages = stages,
                          .operators = 2,
                          .ansatz = (sg_ansatz)cli_choice(arguments, "ansatz", SG_GENERAL),
                          .outer_b = cli_choice(arguments, "outer", 0) == 1,
                          .is_complex = cli_has(arguments, "complex")};
    SG_TRY(cli_int(&problem.operators, arguments, "operators", 2, SG_MAX_OPERATORS, error));
    sg_status status = read_fixes(&problem, arguments, error);
    if (status == SG_OK) {
        status = sg_system_derive(system, &problem, error);
    }
    sg_problem_clear(&problem);
    return status;
}

sg_status cli_system_read(sg_system *system, const cli_arguments *arguments, sg_error *error) {
    int order = 0;
    int stages = 0;
    SG_TRY(cli_require(arguments, "order", error));
    SG_TRY(cli_require(arguments, "stages", error));
    SG_TRY(cli_int(&order, arguments, "order", 1, SG_MAX_ORDER, error));
    SG_TRY(cli_int(&stages, arguments, "stages", 1, SG_MAX_STAGES, error));
    return cli_system_read_case(system, arguments, order, stages, error);
}

sg_status cli_system_parse(sg_system *system, const char *options, sg_error *error) {
    static const cli_command problem = {.name = "problem",
                                        .usage = "PROBLEM",
                                        .example = "-p 4 -s 7",
                                        .options = {cli_problem_options}};
    cli_arguments arguments;
    sg_status status = cli_arguments_split(&arguments, &problem, options, error);
    if (status == SG_OK) {
        status = cli_system_read(system, &arguments, error);
    }
    cli_arguments_clear(&arguments);
    return status;
}
