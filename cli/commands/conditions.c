#include "base/file.h"
#include "cli/command.h"
#include "gen/conditions/write.h"
#include "jobs/options/problem.h"

static const sg_option options[] = {
    {.name = "leading",
     .help = "also the leading error terms: the words or trees just past the order"},
    {.name = "format",
     .value = "F",
     .help = "the language of the output (default text)",
     .choices = sg_conditions_format_names},
    {.name = "max-terms", .value = "N", .help = "refuse more terms than this (default 100000000)"},
    {.name = "output",
     .letter = 'o',
     .value = "FILE",
     .help = "write here, not to standard output"},
    {0}};

static sg_status read_format(sg_conditions_format *format, const sg_settings *settings,
                             sg_error *error) {
    const bool wants_json = sg_setting_is_given(settings, "json");
    *format = (sg_conditions_format)sg_setting_choice(
        settings, "format", wants_json ? SG_CONDITIONS_JSON : SG_CONDITIONS_TEXT);
    if (wants_json && *format != SG_CONDITIONS_JSON) {
        return SG_FAIL(error, SG_INVALID, "--json contradicts --format %s; give one of them",
                       sg_conditions_format_names[*format]);
    }
    return SG_OK;
}

static sg_status write_to(const char *path, const sg_expansion *expansion,
                          sg_conditions_format format, sg_error *error) {
    sg_output output;
    SG_TRY(sg_output_open(&output, path, error));
    const sg_status status = sg_expansion_write(output.stream, expansion, format, error);
    return sg_output_close(&output, status, error);
}

static sg_status run(const sg_settings *settings, sg_error *error) {
    sg_conditions_format format;
    long max_terms = SG_DEFAULT_MAX_TERMS;
    sg_system system;
    SG_TRY(read_format(&format, settings, error));
    SG_TRY(sg_setting_long(&max_terms, settings, "max-terms", 1, SG_LARGEST_MAX_TERMS, error));
    SG_TRY(sg_system_read(&system, settings, error));

    sg_expansion expansion;
    sg_status status = sg_expansion_init(
        &expansion, &system, sg_setting_is_given(settings, "leading"), (uint64_t)max_terms, error);
    if (status == SG_OK) {
        status = write_to(sg_setting_text(settings, "output"), &expansion, format, error);
        sg_expansion_clear(&expansion);
    }
    sg_system_clear(&system);
    return status;
}

const cli_command cli_conditions_command = {
    .name = "conditions",
    .usage = "-p P -s S [PROBLEM OPTIONS] [--leading] [--format F] [-o FILE]",
    .summary = "print the order conditions as exact polynomials",
    .description = "Prints independent order conditions as exact polynomials in the unknowns, one "
                   "for each Lyndon word, or under rkn for each Nystrom tree, to read or to load "
                   "into an algebra system. A scheme has "
                   "the order when all of them are zero.",
    .example = "splitgen conditions -p 4 -s 4\n"
               "splitgen conditions -p 4 -s 3 --ansatz symmetric --outer B --gradient 2\n"
               "splitgen conditions -p 4 -s 4 --ansatz symmetric --format sympy -o yoshida.py",
    .options = {SG_PROBLEM_OPTIONS, options, cli_json_options},
    .run = run};
