#include "jobs/options/scheme.h"

#include "reader/syntax/language.h"
#include "scheme/analysis/rounding.h"

#include <string.h>

const sg_option sg_required_order_options[] = {
    {.name = "order",
     .letter = 'p',
     .value = "P",
     .help = "the order that the table must have; by default, what the file says or the table has"},
    {.name = "tolerance",
     .value = "T",
     .help = "a condition counts as met below this residual; by default 1e-9, or what the table's "
             "rounding explains"},
    {0}};

const sg_option sg_digits_options[] = {
    {.name = "digits", .value = "N", .help = "significant digits, from 4 to 10000"}, {0}};

const sg_option sg_lift_options[] = {{.name = "operators", .value = "K", .help = "3 or 4"}, {0}};

sg_status sg_required_order_read(sg_required_order *required, const sg_settings *settings,
                                 sg_error *error) {
    *required = (sg_required_order){0};
    SG_TRY(sg_setting_int(&required->order, settings, "order", 1, SG_MAX_ORDER, error));
    return sg_setting_positive(&required->tolerance, settings, "tolerance", error);
}

sg_status sg_check_read(sg_check_request *request, const sg_scheme *scheme,
                        const sg_settings *settings, sg_error *error) {
    request->provenance = NULL;
    SG_TRY(sg_required_order_read(&request->required, settings, error));
    return sg_measure_read(&request->measure, settings, &scheme->table.structure, error);
}

sg_status sg_refinement_read(sg_refinement *wanted, const sg_settings *settings, sg_error *error) {
    *wanted = (sg_refinement){0};
    SG_TRY(sg_setting_require(settings, "digits", error));
    SG_TRY(sg_setting_int(&wanted->digits, settings, "digits", SG_LEAST_ROUNDED_DIGITS,
                          SG_MAX_DIGITS, error));
    return sg_required_order_read(&wanted->required, settings, error);
}

sg_status sg_lift_read(sg_lift_request *request, const sg_settings *settings, sg_error *error) {
    *request = (sg_lift_request){0};
    SG_TRY(sg_setting_require(settings, "operators", error));
    SG_TRY(sg_setting_int(&request->operators, settings, "operators", 3, SG_MAX_OPERATORS, error));
    return sg_required_order_read(&request->required, settings, error);
}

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
                  .structure = structure.kind,
                  .is_processed = sg_setting_is_given(settings, "processed")}};
    if (options->table && *options->table == '\0') {
        return SG_FAIL(error, SG_INVALID, "--table needs a name or a line");
    }
    const char *words = sg_setting_text(settings, "reading");
    return words ? sg_reading_parse(&options->hints.words, words, error) : SG_OK;
}

const sg_option sg_format_options[] = {
    {.name = "format", .value = "F", .help = "what to write", .choices = sg_export_format_names},
    {.name = "name",
     .value = "NAME",
     .help = "the prefix of the emitted names; default: from the scheme's name"},
    {.name = "precision",
     .value = "TYPE",
     .help = "of the code and its literals (by default double)",
     .choices = sg_precision_names},
    {.name = "complex", .help = "c, fortran: complex flows and state for a real scheme too"},
    {.name = "as-is", .help = "do not refine, and export also a table that misses its order"},
    {.name = "no-pair", .help = "leave out the second table of a pair"},
    {0}};

static void add_word(sg_text *text, const char *word) {
    const bool is_plain = strpbrk(word, " \t\n\"'\\$`&|;<>()*?[]{}#~!") == NULL;
    sg_text_add(text, is_plain ? " " : " '");
    for (const char *at = word; *at != '\0'; at++) {
        sg_text_append(text, *at == '\'' ? "'\\''" : at, *at == '\'' ? 4 : 1);
    }
    sg_text_add(text, is_plain ? "" : "'");
}

/* Without -o, so that the bytes do not depend on where they go. */
static char *command_line(const char *source, const sg_settings *settings) {
    sg_text text = {0};
    sg_text_add(&text, "splitgen export");
    add_word(&text, source);
    for (int i = 0; i < settings->count; i++) {
        const sg_setting *setting = &settings->items[i];
        if (setting->option->letter != 'o') {
            sg_text_printf(&text, " --%s%s%s", setting->option->name,
                           setting->option->value != NULL ? " " : "", setting->value);
        }
    }
    return sg_text_take(&text);
}

sg_status sg_export_read(sg_export_request *request, const char *source,
                         const sg_settings *settings, sg_error *error) {
    *request = (sg_export_request){
        .options = {.format = (sg_export_format)sg_setting_choice(settings, "format", SG_EXPORT_C),
                    .precision = (sg_precision)sg_setting_choice(settings, "precision", SG_DOUBLE),
                    .name = sg_setting_text(settings, "name"),
                    .complex_state = sg_setting_is_given(settings, "complex"),
                    .command = command_line(source, settings)},
        .as_is = sg_setting_is_given(settings, "as-is"),
        .drops_pair = sg_setting_is_given(settings, "no-pair")};
    SG_TRY(sg_setting_require(settings, "format", error));
    return sg_required_order_read(&request->required, settings, error);
}
