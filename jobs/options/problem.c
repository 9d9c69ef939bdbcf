#include "jobs/options/problem.h"

#include "algebra/problem/derive.h"
#include "base/memory.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const outer_names[] = {"A", "B", NULL};

const sg_option sg_problem_options[] = {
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
     .help = "the form of the scheme, general by default",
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
    {.name = "gradient",
     .value = "STAGES",
     .help =
         "the kicks that also take a force gradient, as in 2,4, or all; implies --structure rkn"},
    {0}};

static sg_status parse_fix(sg_problem *problem, const char *item, sg_error *error) {
    item += strspn(item, " ");
    const bool of_gradient =
        tolower((unsigned char)item[0]) == 'g' && problem->structure.has_gradient;
    const int row = of_gradient ? SG_KICK_ROW : tolower((unsigned char)item[0]) - 'a';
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
        sg_problem_add_fix(problem, (int)(stage - 1) * problem->operators + row, of_gradient,
                           &value);
    } else {
        sg_error_prefix(error, "--fix %.60s", item);
    }
    sg_number_clear(&value);
    return status;
}

static sg_status read_fixes(sg_problem *problem, const sg_settings *settings, sg_error *error) {
    sg_status status = SG_OK;
    for (int i = 0; i < settings->count; i++) {
        if (strcmp(settings->items[i].option->name, "fix") == 0) {
            char *list = sg_strdup(settings->items[i].value);
            for (char *rest = list; rest != NULL && status == SG_OK;) {
                status = parse_fix(problem, strsep(&rest, ","), error);
            }
            sg_free(list);
        }
    }
    return status;
}

static sg_status read_gradients(sg_problem *problem, const sg_settings *settings, sg_error *error) {
    const char *text = sg_setting_text(settings, "gradient");
    if (text == NULL) {
        return SG_OK;
    }
    problem->structure.kind = (sg_structure_kind)sg_setting_choice(settings, "structure", SG_RKN);
    if (!sg_kind_traits(problem->structure.kind)->takes_gradients) {
        return SG_FAIL(
            error, SG_INVALID,
            "only the kick of --structure rkn has a gradient; leave out --structure general");
    }
    problem->structure.has_gradient = true;
    if (strcasecmp(text, "all") != 0 &&
        !sg_parse_set(problem->has_gradient_at, SG_MAX_STAGES, text)) {
        return SG_FAIL(
            error, SG_INVALID,
            "--gradient takes stages from 1 to %d, as in 2,4 or 2..5, or all; not '%.60s'",
            SG_MAX_STAGES, text);
    }
    return SG_OK;
}

sg_status sg_family_read(sg_problem *problem, const sg_settings *settings, sg_error *error) {
    problem->operators = 2;
    problem->ansatz = (sg_ansatz)sg_setting_choice(
        settings, "ansatz", sg_setting_is_given(settings, "processed") ? SG_SYMMETRIC : SG_GENERAL);
    problem->outer_b = sg_setting_choice(settings, "outer", 0) == 1;
    problem->is_complex = sg_setting_is_given(settings, "complex");
    SG_TRY(sg_setting_int(&problem->operators, settings, "operators", 2, SG_MAX_OPERATORS, error));
    const int asked = problem->order;
    SG_TRY(sg_structure_read(&problem->structure, &problem->order, settings, error));
    if (asked != 0 && asked != problem->order) {
        return SG_FAIL(error, SG_INVALID,
                       "--generalized-order stands in place of -p, and ends in %d; leave out -p",
                       problem->order);
    }
    SG_TRY(read_gradients(problem, settings, error));
    return read_fixes(problem, settings, error);
}

static sg_status read_problem(sg_problem *problem, const sg_settings *settings, sg_error *error) {
    if (!sg_setting_is_given(settings, "generalized-order")) {
        SG_TRY(sg_setting_require(settings, "order", error));
    }
    SG_TRY(sg_setting_require(settings, "stages", error));
    SG_TRY(sg_setting_int(&problem->order, settings, "order", 1, SG_MAX_ORDER, error));
    SG_TRY(sg_setting_int(&problem->stages, settings, "stages", 1, SG_MAX_STAGES, error));
    return sg_family_read(problem, settings, error);
}

sg_status sg_problem_parse(sg_problem *problem, const char *options, sg_error *error) {
    static const sg_option *const lists[] = {SG_PROBLEM_OPTIONS, NULL};
    sg_settings settings = {.lists = lists};
    sg_status status = sg_settings_split(&settings, options, error);
    if (status == SG_OK) {
        status = read_problem(problem, &settings, error);
    }
    sg_settings_clear(&settings);
    return status;
}

static sg_status derive_and_clear(sg_system *system, sg_problem *problem, sg_status reading,
                                  sg_error *error) {
    const sg_status status = reading == SG_OK ? sg_system_derive(system, problem, error) : reading;
    sg_problem_clear(problem);
    return status;
}

sg_status sg_system_read(sg_system *system, const sg_settings *settings, sg_error *error) {
    sg_problem problem = {0};
    return derive_and_clear(system, &problem, read_problem(&problem, settings, error), error);
}

sg_status sg_system_parse(sg_system *system, const char *options, sg_error *error) {
    sg_problem problem = {0};
    return derive_and_clear(system, &problem, sg_problem_parse(&problem, options, error), error);
}
