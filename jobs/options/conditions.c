#include "jobs/options/conditions.h"

#include "gen/conditions/expansion.h"
#include "gen/kernel/emit.h"

const sg_option sg_conditions_options[] = {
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

sg_status sg_conditions_read(sg_conditions_request *request, const sg_settings *settings,
                             sg_error *error) {
    *request = (sg_conditions_request){.has_leading = sg_setting_is_given(settings, "leading"),
                                       .max_terms = SG_DEFAULT_MAX_TERMS,
                                       .path = sg_setting_text(settings, "output")};
    SG_TRY(read_format(&request->format, settings, error));
    SG_TRY(sg_setting_long(&request->max_terms, settings, "max-terms", 1, SG_LARGEST_MAX_TERMS,
                           error));
    return sg_system_read(&request->system, settings, error);
}

const sg_option sg_generate_options[] = {
    {.name = "output", .letter = 'o', .value = "DIR", .help = "the folder to write"},
    {.name = "prefix",
     .value = "NAME",
     .help = "starts the names of the functions and macros; kernel by default"},
    {0}};

sg_status sg_generate_read(sg_generate_request *request, const sg_settings *settings,
                           sg_error *error) {
    SG_TRY(sg_setting_require(settings, "output", error));
    const char *prefix = sg_setting_text(settings, "prefix");
    *request = (sg_generate_request){.directory = sg_setting_text(settings, "output"),
                                     .prefix = prefix != NULL ? prefix : SG_DEFAULT_PREFIX};
    return sg_system_read(&request->system, settings, error);
}
