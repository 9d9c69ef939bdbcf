#include "jobs/export.h"
#include "base/file.h"
#include "base/memory.h"
#include "base/options.h"
#include "jobs/load.h"
#include "jobs/order_gate.h"

#include <string.h>

static const cli_option options[] = {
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
    {.name = "output", .letter = 'o', .value = "FILE", .help = "default: standard output"},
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
static char *command_line(const cli_arguments *arguments) {
    sg_text text = {0};
    sg_text_add(&text, "splitgen export");
    add_word(&text, arguments->operands[0]);
    for (int i = 0; i < arguments->setting_count; i++) {
        const cli_setting *setting = &arguments->settings[i];
        if (setting->option->letter != 'o') {
            sg_text_printf(&text, " --%s%s%s", setting->option->name,
                           setting->option->value != NULL ? " " : "", setting->value);
        }
    }
    return sg_text_take(&text);
}

static sg_status write_export(sg_text *text, sg_scheme *scheme, const sg_export_options *wanted,
                              const cli_arguments *arguments, sg_error *error) {
    SG_TRY(cli_require(arguments, "format", error));
    SG_TRY(cli_scheme_load(scheme, arguments->operands[0], error));
    if (cli_has(arguments, "no-pair")) {
        sg_scheme_drop_pair(scheme);
    }
    SG_TRY(sg_export_check(scheme, wanted, error));
    SG_TRY(cli_export_prepare(scheme, wanted->precision, arguments, error));
    SG_TRY(sg_export(text, scheme, wanted, error));
    return sg_file_write(cli_value(arguments, "output"), text, error);
}

static sg_status run(const cli_arguments *arguments, sg_error *error) {
    char *command = command_line(arguments);
    const sg_export_options wanted = {
        .format = (sg_export_format)cli_choice(arguments, "format", SG_EXPORT_C),
        .precision = (sg_precision)cli_choice(arguments, "precision", SG_DOUBLE),
        .name = cli_value(arguments, "name"),
        .complex_state = cli_has(arguments, "complex"),
        .command = command};
    sg_scheme scheme = {0};
    sg_text text = {0};
    const sg_status status = write_export(&text, &scheme, &wanted, arguments, error);
    sg_text_clear(&text);
    sg_scheme_clear(&scheme);
    sg_free(command);
    return status;
}

const cli_command cli_export_command = {
    .name = "export",
    .usage = "SCHEME --format F [--name NAME] [-o FILE]",
    .summary = "write a scheme as code for a simulator, or as a table",
    .description =
        "The formats c and fortran give one stand-alone header or module with the table, "
        "NAME_step and NAME_steps, which call your flows. A pair adds NAME_step_estimate and "
        "NAME_adaptive. The other formats give the table alone.\n"
        "A table with too few true digits for the precision is refined first. One that misses its "
        "claimed order, or cannot be refined, is not exported (exit status 1) unless you give "
        "--as-is.",
    .example = "splitgen export blanes-moan-4 --format c --name bm4 -o bm4.h\n"
               "splitgen export kahan-li-s17odr8a --format fortran --precision quad",
    .options = {options, cli_gate_options},
    .min_operands = 1,
    .max_operands = 1,
    .run = run};
