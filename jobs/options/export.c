#include "jobs/options/export.h"

#include <string.h>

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
