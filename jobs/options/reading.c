#include "jobs/options/reading.h"

#include "jobs/options/scheme.h"
#include "reader/syntax/language.h"

const sg_option sg_reading_options[] = {
    {.name = "table",
     .value = "NAME",
     .help = "which table of a file: its name, one of its lines, or its rows as in x,v"},
    {.name = "reading",
     .value = "WORDS",
     .help = "how its numbers make a scheme, as in b-first, half or adjoint,mirrored; a refusal "
             "lists those that fit"},
    {.name = "language",
     .value = "NAME",
     .help = "of the file; by default its name tells, or else its text",
     .choices = sg_language_names},
    {0}};

sg_status sg_read_options_read(sg_read_options *options, const sg_settings *settings,
                               sg_error *error) {
    sg_required_order required;
    sg_structure structure = {0};
    SG_TRY(sg_required_order_read(&required, settings, error));
    if (sg_setting_is_given(settings, "structure") ||
        sg_setting_is_given(settings, "generalized-order")) {
        SG_TRY(sg_structure_read(&structure, &required.order, settings, error));
    }
    const int language = sg_setting_choice(settings, "language", -1);
    *options = (sg_read_options){
        .language = language >= 0 ? sg_language_names[language] : NULL,
        .table = sg_setting_text(settings, "table"),
        .hints = {.order = sg_setting_is_given(settings, "processed") ? 0 : required.order,
                  .tolerance = required.tolerance,
                  .structure = structure.kind}};
    if (options->table && *options->table == '\0') {
        return SG_FAIL(error, SG_INVALID, "--table needs a name or a line");
    }
    const char *words = sg_setting_text(settings, "reading");
    return words ? sg_reading_parse(&options->hints.words, words, error) : SG_OK;
}
