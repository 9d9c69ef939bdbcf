#include "jobs/options/criteria.h"

#include <ctype.h>

const sg_option sg_restriction_options[] = {
    {.name = "bound", .value = "B", .help = "keep every real and imaginary part within [-B, B]"},
    {.name = "positive",
     .value = "ROWS",
     .value_is_optional = true,
     .help = "keep real parts at least 0: of all rows, or of those named, as in --positive=a"},
    {.name = "real",
     .value = "ROWS",
     .help = "with --complex: keep these rows real, as in --real a"},
    {0}};

const sg_option sg_kind_options[] = {
    {.name = "kind", .value = "KIND", .help = "of the pair", .choices = sg_pair_kind_names}, {0}};

static sg_status read_rows(unsigned *rows, const sg_settings *settings, const char *name,
                           int operators, sg_error *error) {
    const char *text = sg_setting_text(settings, name);
    *rows = text != NULL && *text == '\0' ? (1U << operators) - 1 : 0;
    for (const char *letter = text; letter != NULL && *letter != '\0'; letter++) {
        const int row = tolower((unsigned char)*letter) - 'a';
        if (row >= 0 && row < operators) {
            *rows |= 1U << row;
        } else if (*letter != ',' || letter == text) {
            return SG_FAIL(error, SG_INVALID,
                           "--%s takes rows from a to %c, as in --%s=a; not '%.60s'", name,
                           'a' + operators - 1, name, text);
        }
    }
    return SG_OK;
}

sg_status sg_criteria_read(sg_criteria *criteria, const sg_settings *settings, int operators,
                           const sg_structure *structure, sg_error *error) {
    *criteria =
        (sg_criteria){.pair_kind = (sg_pair_kind)(sg_setting_choice(settings, "kind", -1) + 1)};
    sg_restrictions *wanted = &criteria->restrictions;
    SG_TRY(sg_measure_read(&criteria->measure, settings, structure, error));
    SG_TRY(sg_setting_positive(&wanted->bound, settings, "bound", error));
    SG_TRY(read_rows(&wanted->positive_rows, settings, "positive", operators, error));
    return read_rows(&wanted->real_rows, settings, "real", operators, error);
}

sg_status sg_criteria_parse(sg_criteria *criteria, const char *options, const sg_problem *problem,
                            sg_error *error) {
    static const sg_option *const lists[] = {sg_measure_options, sg_restriction_options,
                                             sg_kind_options, NULL};
    sg_settings settings = {.lists = lists};
    sg_status status = sg_settings_split(&settings, options, error);
    if (status == SG_OK) {
        status =
            sg_criteria_read(criteria, &settings, problem->operators, &problem->structure, error);
    }
    sg_settings_clear(&settings);
    return status == SG_OK ? sg_criteria_check(criteria, problem, error) : status;
}

const sg_option sg_measure_options[] = {
    {.name = "objective",
     .value = "NAME",
     .help =
         "the measure of the error; lem by default (trees under rkn, else random if --processed), "
         "random for the least error in practice, energy for large steps",
     .choices = sg_measure_names},
    {.name = "step",
     .value = "H",
     .help = "also count the next error term, weighted as at step size H (for operators of norm "
             "about 1); for energy, the largest step size times the highest frequency"},
    {0}};

sg_status sg_measure_read(sg_measure *measure, const sg_settings *settings,
                          const sg_structure *structure, sg_error *error) {
    *measure = (sg_measure){(sg_measure_kind)sg_setting_choice(
                                settings, "objective", (int)sg_structure_measure(structure)),
                            0};
    SG_TRY(sg_setting_positive(&measure->step, settings, "step", error));
    if (measure->step > 100) {
        return SG_FAIL(error, SG_INVALID, "--step is at most 100; typical values are %s",
                       measure->kind == SG_ENERGY ? "1 to 1.5 for each kick" : "0.1 to 1");
    }
    return SG_OK;
}
